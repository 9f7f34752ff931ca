/* The C API: decoding, encoding, and making GIFs smaller. It is valid C99.
 *
 * Make a handle, set its options, open it, use it, free it. Once a call has failed, all later
 * calls on that handle give the same status and keep the message, so it is enough to check the
 * last. A NULL handle counts as one that failed for lack of memory. No exception comes out.
 * One thread at a time may use a handle; handles share nothing. Callbacks run on the calling
 * thread and must not use the handle. Later versions add constants and change none. */
#ifndef GIFSNUG_H
#define GIFSNUG_H

#include <gifsnug/export.h>
#include <gifsnug/version.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int gifsnug_status;
enum {
  GIFSNUG_END = -1, /* There are no more frames. This is not a failure. */
  GIFSNUG_OK = 0,
  GIFSNUG_MALFORMED = 1,
  GIFSNUG_TRUNCATED = 2,
  GIFSNUG_OVER_LIMIT = 3,
  GIFSNUG_UNSUPPORTED = 4,
  GIFSNUG_BAD_OPTION = 5, /* Also a bad argument, or a call out of order. */
  GIFSNUG_IO = 6,
  GIFSNUG_CANCELLED = 7,
  GIFSNUG_OUT_OF_MEMORY = 8,
  GIFSNUG_UNEXPECTED = 9 /* Such as an exception from a callback. */
};

/* Both strings are static. */
GIFSNUG_API const char* gifsnug_version(void);
GIFSNUG_API const char* gifsnug_status_message(gifsnug_status status);

/* As in Metadata (metadata.hpp). A file may have many comments, and one of each other kind. */
enum { GIFSNUG_METADATA_COMMENT = 0, GIFSNUG_METADATA_ICC_PROFILE = 1, GIFSNUG_METADATA_XMP = 2 };

/* ---- Decoding ---- */

typedef struct gifsnug_decoder gifsnug_decoder;

/* As in DecodeOptions (decode.hpp) and Limits (limits.hpp). */
enum {
  GIFSNUG_DECODE_STRICT = 100, /* 0 or 1 */
  GIFSNUG_DECODE_MAX_FRAME_PIXELS = 101,
  GIFSNUG_DECODE_MAX_TOTAL_PIXELS = 102,
  GIFSNUG_DECODE_MAX_FRAMES = 103,
  GIFSNUG_DECODE_MAX_METADATA_BYTES = 104,
  GIFSNUG_DECODE_MAX_PIXELS_PER_BYTE = 105,
  GIFSNUG_DECODE_MAX_HELD_BYTES = 106
};

enum {
  GIFSNUG_INFO_WIDTH = 200,
  GIFSNUG_INFO_HEIGHT = 201,
  GIFSNUG_INFO_PLAYS = 202,       /* 0 is forever. Ask after the first frame. */
  GIFSNUG_INFO_DAMAGED = 203,     /* 1 if damage has been tolerated so far. */
  GIFSNUG_INFO_ERROR_OFFSET = 204 /* Where in the input the failure is. */
};

/* Fills the start of the buffer. Returns how many bytes that was, 0 at the end, or -1 to fail. */
typedef ptrdiff_t (*gifsnug_read_fn)(void* user, uint8_t* buffer, size_t size);

GIFSNUG_API gifsnug_decoder* gifsnug_decoder_new(void);
GIFSNUG_API void gifsnug_decoder_free(gifsnug_decoder* decoder);

/* Sets a GIFSNUG_DECODE_ option, before opening. */
GIFSNUG_API gifsnug_status gifsnug_decoder_set(gifsnug_decoder* decoder, int option, double value);

/* Each reads the header. `gif` and `user` must stay valid until the decoder is freed. */
GIFSNUG_API gifsnug_status gifsnug_decoder_open_memory(gifsnug_decoder* decoder, const uint8_t* gif,
                                                       size_t size);
GIFSNUG_API gifsnug_status gifsnug_decoder_open(gifsnug_decoder* decoder, gifsnug_read_fn read,
                                                void* user);

/* Gives the next canvas as a browser shows it, or GIFSNUG_END. `*rgba` is width x height x 4
 * bytes, valid until the next call of this function. Either output may be NULL. */
GIFSNUG_API gifsnug_status gifsnug_decoder_next(gifsnug_decoder* decoder, const uint8_t** rgba,
                                                int64_t* duration_us);

/* A GIFSNUG_INFO_ value, or -1 if it is not known. After a failure, only the offset can be. */
GIFSNUG_API int64_t gifsnug_decoder_info(const gifsnug_decoder* decoder, int key);

/* Gives the item `index`, from 0, of a GIFSNUG_METADATA_ kind, or GIFSNUG_END. Only what has been
 * read counts, so ask after the last frame. `*bytes` is valid until the next frame is read. */
GIFSNUG_API gifsnug_status gifsnug_decoder_metadata(gifsnug_decoder* decoder, int kind,
                                                    size_t index, const uint8_t** bytes,
                                                    size_t* size);

/* The cause of the failure, or "". It is valid until the decoder is freed. */
GIFSNUG_API const char* gifsnug_decoder_message(const gifsnug_decoder* decoder);

/* ---- Encoding ---- */

typedef struct gifsnug_encoder gifsnug_encoder;

/* As in EncodeOptions (encode.hpp). */
enum {
  GIFSNUG_ENCODE_LOSSY = 300,           /* 0 to 442 */
  GIFSNUG_ENCODE_QUALITY = 301,         /* 1 to 100 */
  GIFSNUG_ENCODE_EFFORT = 302,          /* 1 to 9 */
  GIFSNUG_ENCODE_DEFERRED_CLEAR = 303,  /* 0 or 1 */
  GIFSNUG_ENCODE_COLORS = 304,          /* 2 to 256 */
  GIFSNUG_ENCODE_DITHER = 305,          /* A GIFSNUG_DITHER_ value */
  GIFSNUG_ENCODE_ALPHA_THRESHOLD = 306, /* 0 to 255 */
  GIFSNUG_ENCODE_MATTE = 307,           /* 0xRRGGBB */
  GIFSNUG_ENCODE_INTERLACE = 308,       /* 0 or 1 */
  GIFSNUG_ENCODE_PLAYS = 309,           /* Up to 65,536; 0 is forever */
  GIFSNUG_ENCODE_THREADS = 310,         /* 0 is one per core */
  GIFSNUG_ENCODE_ALPHA_DITHER = 311,    /* 0 or 1 */
  /* As in OptimizeOptions. If nothing fits, nothing is written, and the status is
   * GIFSNUG_OVER_LIMIT. */
  GIFSNUG_ENCODE_MAX_BYTES = 312,
  GIFSNUG_ENCODE_SHRINK = 313, /* 0 or 1 */
  GIFSNUG_ENCODE_STRIP = 314   /* 0 or 1 */
};

/* As in Transform (filter.hpp). With any of these, or a limit on the bytes, added frames are held
 * until the encoder is finished, up to GIFSNUG_DECODE_MAX_HELD_BYTES. */
enum {
  GIFSNUG_EDIT_START_US = 500,
  GIFSNUG_EDIT_END_US = 501,
  GIFSNUG_EDIT_NEXT_DELAY_US = 502, /* Each call adds one to the list of delays. */
  GIFSNUG_EDIT_SPEED = 503,
  GIFSNUG_EDIT_FPS = 504,
  GIFSNUG_EDIT_CROP_X = 505,
  GIFSNUG_EDIT_CROP_Y = 506,
  GIFSNUG_EDIT_CROP_WIDTH = 507,
  GIFSNUG_EDIT_CROP_HEIGHT = 508,
  GIFSNUG_EDIT_ROTATE = 509, /* 0, 90, 180 or 270 */
  GIFSNUG_EDIT_FLIP = 510,   /* A GIFSNUG_FLIP_ value */
  GIFSNUG_EDIT_WIDTH = 511,
  GIFSNUG_EDIT_HEIGHT = 512,
  GIFSNUG_EDIT_FIT_WIDTH = 513, /* Set both. */
  GIFSNUG_EDIT_FIT_HEIGHT = 514,
  GIFSNUG_EDIT_RESAMPLE = 515,  /* A GIFSNUG_RESAMPLE_ value */
  GIFSNUG_EDIT_REVERSE = 516,   /* 0 or 1 */
  GIFSNUG_EDIT_BOUNCE = 517,    /* 0 or 1 */
  GIFSNUG_EDIT_PAD_WIDTH = 518, /* Set both. */
  GIFSNUG_EDIT_PAD_HEIGHT = 519,
  GIFSNUG_EDIT_EVERY = 520,
  GIFSNUG_EDIT_HOLD_FIRST_US = 521,
  GIFSNUG_EDIT_HOLD_LAST_US = 522,
  GIFSNUG_EDIT_WIDTH_SCALE = 523, /* 0.5 is half. Not with the same side in pixels. */
  GIFSNUG_EDIT_HEIGHT_SCALE = 524
};

enum { GIFSNUG_FLIP_NONE = 0, GIFSNUG_FLIP_HORIZONTAL = 1, GIFSNUG_FLIP_VERTICAL = 2 };

enum { GIFSNUG_RESAMPLE_SMOOTH = 0, GIFSNUG_RESAMPLE_NEAREST = 1 };

enum { GIFSNUG_DITHER_NONE = 0, GIFSNUG_DITHER_DIFFUSION = 1, GIFSNUG_DITHER_ORDERED = 2 };

enum { GIFSNUG_RGBA = 0, GIFSNUG_RGB = 1 };

/* As in EncodeReport (encode.hpp). */
enum {
  GIFSNUG_REPORT_BYTES = 400,
  GIFSNUG_REPORT_FRAMES_WRITTEN = 401,
  GIFSNUG_REPORT_FRAMES_DROPPED = 402,
  GIFSNUG_REPORT_COLORS = 403,
  GIFSNUG_REPORT_WORST_DISTANCE = 404,
  GIFSNUG_REPORT_PSNR = 405,
  GIFSNUG_REPORT_UNCOVERED_PIXELS = 406,
  GIFSNUG_REPORT_WIDTH = 407,
  GIFSNUG_REPORT_HEIGHT = 408,
  GIFSNUG_REPORT_FRAMES_READ = 409,
  GIFSNUG_REPORT_DURATION_US = 410,
  GIFSNUG_REPORT_QUALITY = 411,
  /* As in OptimizedGif; 0 or 1. */
  GIFSNUG_REPORT_UNCHANGED = 412,
  GIFSNUG_REPORT_DAMAGED = 413,
  /* After a failure: where in the input it is, or the least GIFSNUG_ENCODE_MAX_BYTES that was found
   * to work, if nothing fitted. */
  GIFSNUG_REPORT_ERROR_OFFSET = 414,
  GIFSNUG_REPORT_SMALLEST_BYTES = 415
};

/* As in NoteKind (convert.hpp). */
enum {
  GIFSNUG_NOTE_DAMAGE = 1,
  GIFSNUG_NOTE_DROPPED_FRAMES = 2,
  GIFSNUG_NOTE_LOST_COLORS = 3,
  GIFSNUG_NOTE_PAST_BOUND = 4,
  GIFSNUG_NOTE_LOST_TRANSLUCENCY = 5,
  GIFSNUG_NOTE_LARGE_METADATA = 6,
  GIFSNUG_NOTE_LOSS_DECLINED = 7,
  GIFSNUG_NOTE_NEARLY_EXACT = 8
};

/* Takes all of the bytes and returns 0, or else fails with GIFSNUG_IO. */
typedef int (*gifsnug_write_fn)(void* user, const uint8_t* bytes, size_t size);
/* Returns 0 to go on, or else stops with GIFSNUG_CANCELLED. */
typedef int (*gifsnug_progress_fn)(void* user, double frames, uint64_t bytes);
/* The same, with the frames of the pass in hand, or 0 if they are not known. A search for a size
 * makes several passes. */
typedef int (*gifsnug_pass_progress_fn)(void* user, double frames, uint64_t total_frames,
                                        uint64_t bytes);

GIFSNUG_API gifsnug_encoder* gifsnug_encoder_new(void);
GIFSNUG_API void gifsnug_encoder_free(gifsnug_encoder* encoder);

/* These five come before opening, which checks the ranges. The options are the GIFSNUG_ENCODE_,
 * GIFSNUG_EDIT_ and GIFSNUG_DECODE_ values. */
GIFSNUG_API gifsnug_status gifsnug_encoder_set(gifsnug_encoder* encoder, int option, double value);
/* Copies the only colours to use, 3 bytes each. */
GIFSNUG_API gifsnug_status gifsnug_encoder_set_palette(gifsnug_encoder* encoder, const uint8_t* rgb,
                                                       size_t colors);
GIFSNUG_API gifsnug_status gifsnug_encoder_set_progress(gifsnug_encoder* encoder,
                                                        gifsnug_progress_fn progress, void* user);
/* In place of the other callback. */
GIFSNUG_API gifsnug_status gifsnug_encoder_set_pass_progress(gifsnug_encoder* encoder,
                                                             gifsnug_pass_progress_fn progress,
                                                             void* user);
/* Copies an item of a GIFSNUG_METADATA_ kind. */
GIFSNUG_API gifsnug_status gifsnug_encoder_add_metadata(gifsnug_encoder* encoder, int kind,
                                                        const uint8_t* bytes, size_t size);

GIFSNUG_API gifsnug_status gifsnug_encoder_open(gifsnug_encoder* encoder, gifsnug_write_fn write,
                                                void* user);

/* Adds a GIFSNUG_RGBA or GIFSNUG_RGB frame, and is done with `pixels` when it returns. Rows start
 * `stride` bytes apart (0 for no gap). A still has a duration of 0. */
GIFSNUG_API gifsnug_status gifsnug_encoder_add(gifsnug_encoder* encoder, const uint8_t* pixels,
                                               uint32_t width, uint32_t height, int format,
                                               size_t stride, int64_t duration_us);

/* The same for one byte a pixel, with a palette of 3 bytes a colour. `transparent` is an index, or
 * -1 for none. */
GIFSNUG_API gifsnug_status gifsnug_encoder_add_indexed(gifsnug_encoder* encoder,
                                                       const uint8_t* indices, uint32_t width,
                                                       uint32_t height, size_t stride,
                                                       const uint8_t* rgb, size_t colors,
                                                       int transparent, int64_t duration_us);

/* Writes the rest. Without it the output is incomplete. */
GIFSNUG_API gifsnug_status gifsnug_encoder_finish(gifsnug_encoder* encoder);

/* In place of adding frames and finishing: writes `gif` again, as optimize() in encode.hpp does. */
GIFSNUG_API gifsnug_status gifsnug_encoder_optimize(gifsnug_encoder* encoder, const uint8_t* gif,
                                                    size_t size);

/* A GIFSNUG_REPORT_ value after finishing, or -1 if it is not known. The GIFSNUG_EDIT_ values for
 * width, height, fit, resampling, padding, rate, speed and every Nth frame are keys too: they give
 * what shrinking has chosen. Those that are known, set in place of the same options and of a side's
 * scale, give the same picture again without a limit. */
GIFSNUG_API double gifsnug_encoder_report(const gifsnug_encoder* encoder, int key);

/* The message of the note `index`, from 0, or NULL if there are no more. Notes tell what might
 * surprise in the result, also in one that did not fit. `kind`, unless it is NULL, gets a
 * GIFSNUG_NOTE_ value. The message is valid until the encoder is freed. */
GIFSNUG_API const char* gifsnug_encoder_note(const gifsnug_encoder* encoder, size_t index,
                                             int* kind);

/* The cause of the failure, or "". It is valid until the encoder is freed. */
GIFSNUG_API const char* gifsnug_encoder_message(const gifsnug_encoder* encoder);

#ifdef __cplusplus
}
#endif

#endif
