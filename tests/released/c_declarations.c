/* The binary interface of the C API. This file fails to compile if a constant has another value,
 * or if the header declares a function or callback in any other way. */
#include <gifsnug/gifsnug.h>

/* C99 has no static assertion, but it refuses an array of negative size. */
#define PIN(name, value) typedef char pinned_##name[(name) == (value) ? 1 : -1]

PIN(GIFSNUG_END, -1);
PIN(GIFSNUG_OK, 0);
PIN(GIFSNUG_MALFORMED, 1);
PIN(GIFSNUG_TRUNCATED, 2);
PIN(GIFSNUG_OVER_LIMIT, 3);
PIN(GIFSNUG_UNSUPPORTED, 4);
PIN(GIFSNUG_BAD_OPTION, 5);
PIN(GIFSNUG_IO, 6);
PIN(GIFSNUG_CANCELLED, 7);
PIN(GIFSNUG_OUT_OF_MEMORY, 8);
PIN(GIFSNUG_UNEXPECTED, 9);

PIN(GIFSNUG_DECODE_STRICT, 100);
PIN(GIFSNUG_DECODE_MAX_FRAME_PIXELS, 101);
PIN(GIFSNUG_DECODE_MAX_TOTAL_PIXELS, 102);
PIN(GIFSNUG_DECODE_MAX_FRAMES, 103);
PIN(GIFSNUG_DECODE_MAX_METADATA_BYTES, 104);
PIN(GIFSNUG_DECODE_MAX_PIXELS_PER_BYTE, 105);

PIN(GIFSNUG_INFO_WIDTH, 200);
PIN(GIFSNUG_INFO_HEIGHT, 201);
PIN(GIFSNUG_INFO_PLAYS, 202);
PIN(GIFSNUG_INFO_DAMAGED, 203);
PIN(GIFSNUG_INFO_ERROR_OFFSET, 204);

PIN(GIFSNUG_ENCODE_LOSSY, 300);
PIN(GIFSNUG_ENCODE_QUALITY, 301);
PIN(GIFSNUG_ENCODE_EFFORT, 302);
PIN(GIFSNUG_ENCODE_DEFERRED_CLEAR, 303);
PIN(GIFSNUG_ENCODE_COLORS, 304);
PIN(GIFSNUG_ENCODE_DITHER, 305);
PIN(GIFSNUG_ENCODE_ALPHA_THRESHOLD, 306);
PIN(GIFSNUG_ENCODE_MATTE, 307);
PIN(GIFSNUG_ENCODE_INTERLACE, 308);
PIN(GIFSNUG_ENCODE_PLAYS, 309);
PIN(GIFSNUG_ENCODE_THREADS, 310);

PIN(GIFSNUG_DITHER_NONE, 0);
PIN(GIFSNUG_DITHER_DIFFUSION, 1);
PIN(GIFSNUG_DITHER_ORDERED, 2);

PIN(GIFSNUG_RGBA, 0);
PIN(GIFSNUG_RGB, 1);

PIN(GIFSNUG_REPORT_BYTES, 400);
PIN(GIFSNUG_REPORT_FRAMES_WRITTEN, 401);
PIN(GIFSNUG_REPORT_FRAMES_DROPPED, 402);
PIN(GIFSNUG_REPORT_COLORS, 403);
PIN(GIFSNUG_REPORT_WORST_DISTANCE, 404);
PIN(GIFSNUG_REPORT_PSNR, 405);
PIN(GIFSNUG_REPORT_UNCOVERED_PIXELS, 406);

/* C99 forbids repeating a typedef, so each is compared through a variable. */
extern gifsnug_status pinned_status;
extern int pinned_status;
extern gifsnug_read_fn pinned_read;
extern ptrdiff_t (*pinned_read)(void* user, uint8_t* buffer, size_t size);
extern gifsnug_write_fn pinned_write;
extern int (*pinned_write)(void* user, const uint8_t* bytes, size_t size);
extern gifsnug_progress_fn pinned_progress;
extern int (*pinned_progress)(void* user, double frames, uint64_t bytes);
extern gifsnug_pass_progress_fn pinned_pass_progress;
extern int (*pinned_pass_progress)(void* user, double frames, uint64_t total_frames,
                                   uint64_t bytes);

const char* gifsnug_version(void);
const char* gifsnug_status_message(gifsnug_status status);

struct gifsnug_decoder* gifsnug_decoder_new(void);
void gifsnug_decoder_free(struct gifsnug_decoder* decoder);
gifsnug_status gifsnug_decoder_set(struct gifsnug_decoder* decoder, int option, double value);
gifsnug_status gifsnug_decoder_open_memory(struct gifsnug_decoder* decoder, const uint8_t* gif,
                                           size_t size);
gifsnug_status gifsnug_decoder_open(struct gifsnug_decoder* decoder, gifsnug_read_fn read,
                                    void* user);
gifsnug_status gifsnug_decoder_next(struct gifsnug_decoder* decoder, const uint8_t** rgba,
                                    int64_t* duration_us);
int64_t gifsnug_decoder_info(const struct gifsnug_decoder* decoder, int key);
const char* gifsnug_decoder_message(const struct gifsnug_decoder* decoder);

struct gifsnug_encoder* gifsnug_encoder_new(void);
void gifsnug_encoder_free(struct gifsnug_encoder* encoder);
gifsnug_status gifsnug_encoder_set(struct gifsnug_encoder* encoder, int option, double value);
gifsnug_status gifsnug_encoder_set_palette(struct gifsnug_encoder* encoder, const uint8_t* rgb,
                                           size_t colors);
gifsnug_status gifsnug_encoder_set_progress(struct gifsnug_encoder* encoder,
                                            gifsnug_progress_fn progress, void* user);
gifsnug_status gifsnug_encoder_open(struct gifsnug_encoder* encoder, gifsnug_write_fn write,
                                    void* user);
gifsnug_status gifsnug_encoder_add(struct gifsnug_encoder* encoder, const uint8_t* pixels,
                                   uint32_t width, uint32_t height, int format, size_t stride,
                                   int64_t duration_us);
gifsnug_status gifsnug_encoder_finish(struct gifsnug_encoder* encoder);
double gifsnug_encoder_report(const struct gifsnug_encoder* encoder, int key);
const char* gifsnug_encoder_message(const struct gifsnug_encoder* encoder);

gifsnug_status gifsnug_decoder_metadata(struct gifsnug_decoder* decoder, int kind, size_t index,
                                        const uint8_t** bytes, size_t* size);
gifsnug_status gifsnug_encoder_set_pass_progress(struct gifsnug_encoder* encoder,
                                                 gifsnug_pass_progress_fn progress, void* user);
gifsnug_status gifsnug_encoder_add_metadata(struct gifsnug_encoder* encoder, int kind,
                                            const uint8_t* bytes, size_t size);
gifsnug_status gifsnug_encoder_add_indexed(struct gifsnug_encoder* encoder, const uint8_t* indices,
                                           uint32_t width, uint32_t height, size_t stride,
                                           const uint8_t* rgb, size_t colors, int transparent,
                                           int64_t duration_us);
gifsnug_status gifsnug_encoder_optimize(struct gifsnug_encoder* encoder, const uint8_t* gif,
                                        size_t size);
