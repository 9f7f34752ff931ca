/* Calls every function of the C API, as the header declares it. */
#include <gifsnug/gifsnug.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition, __LINE__)

static void require(int holds, const char* condition, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, line, condition);
  exit(EXIT_FAILURE);
}

typedef struct {
  uint8_t bytes[4096];
  size_t size;
  size_t read;
} Buffer;

static const uint8_t red_blue[] = {255, 0, 0, 255, 0, 0, 255, 255};
static const uint8_t green_clear[] = {0, 255, 0, 255, 0, 0, 0, 0};

static int write_bytes(void* user, const uint8_t* bytes, size_t size) {
  Buffer* buffer = user;
  if (size > sizeof buffer->bytes - buffer->size) return 1;
  for (size_t i = 0; i < size; ++i) buffer->bytes[buffer->size++] = bytes[i];
  return 0;
}

static ptrdiff_t read_byte(void* user, uint8_t* bytes, size_t size) {
  Buffer* buffer = user;
  if (buffer == NULL) return -1;
  if (size == 0 || buffer->read == buffer->size) return 0;
  *bytes = buffer->bytes[buffer->read++];
  return 1;
}

static int cancel(void* calls, double frames, uint64_t bytes) {
  (void)frames;
  (void)bytes;
  return ++*(int*)calls;
}

/* Two frames of 1 x 2, for 50 and 200 ms, that play 3 times. */
static Buffer encode_clip(void) {
  static const uint8_t spaced_rgb[] = {255, 0, 0, 9, 0, 0, 255, 9};
  Buffer gif = {{0}, 0, 0};
  gifsnug_encoder* encoder = gifsnug_encoder_new();
  REQUIRE(gifsnug_encoder_set(encoder, GIFSNUG_ENCODE_PLAYS, 3) == GIFSNUG_OK);
  REQUIRE(gifsnug_encoder_open(encoder, write_bytes, &gif) == GIFSNUG_OK);
  REQUIRE(gifsnug_encoder_add(encoder, spaced_rgb, 1, 2, GIFSNUG_RGB, 4, 50000) == GIFSNUG_OK);
  REQUIRE(gifsnug_encoder_add(encoder, green_clear, 1, 2, GIFSNUG_RGBA, 0, 200000) == GIFSNUG_OK);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_BYTES) == -1);
  REQUIRE(gifsnug_encoder_finish(encoder) == GIFSNUG_OK);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_BYTES) == (double)gif.size);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_FRAMES_WRITTEN) == 2);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_FRAMES_DROPPED) == 0);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_COLORS) >= 2);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_WORST_DISTANCE) == 0);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_PSNR) > 1e300);
  REQUIRE(*gifsnug_encoder_message(encoder) == '\0');
  gifsnug_encoder_free(encoder);
  return gif;
}

static void check_clip(gifsnug_decoder* decoder) {
  const uint8_t* rgba = NULL;
  int64_t duration = 0;
  REQUIRE(gifsnug_decoder_info(decoder, GIFSNUG_INFO_WIDTH) == 1);
  REQUIRE(gifsnug_decoder_info(decoder, GIFSNUG_INFO_HEIGHT) == 2);
  REQUIRE(gifsnug_decoder_next(decoder, &rgba, &duration) == GIFSNUG_OK);
  REQUIRE(memcmp(rgba, red_blue, 8) == 0 && duration == 50000);
  REQUIRE(gifsnug_decoder_info(decoder, GIFSNUG_INFO_PLAYS) == 3);
  REQUIRE(gifsnug_decoder_next(decoder, &rgba, &duration) == GIFSNUG_OK);
  REQUIRE(memcmp(rgba, green_clear, 8) == 0 && duration == 200000);
  REQUIRE(gifsnug_decoder_next(decoder, NULL, NULL) == GIFSNUG_END);
  REQUIRE(*gifsnug_decoder_message(decoder) == '\0');
}

static void test_decoding(void) {
  Buffer gif = encode_clip();
  gifsnug_decoder* decoder = gifsnug_decoder_new();
  REQUIRE(gifsnug_decoder_open(decoder, read_byte, &gif) == GIFSNUG_OK);
  check_clip(decoder);
  REQUIRE(gifsnug_decoder_info(decoder, GIFSNUG_INFO_DAMAGED) == 0);
  gifsnug_decoder_free(decoder);

  decoder = gifsnug_decoder_new();
  REQUIRE(gifsnug_decoder_open_memory(decoder, gif.bytes, gif.size - 1) == GIFSNUG_OK);
  check_clip(decoder);
  REQUIRE(gifsnug_decoder_info(decoder, GIFSNUG_INFO_DAMAGED) == 1);
  gifsnug_decoder_free(decoder);

  decoder = gifsnug_decoder_new();
  REQUIRE(gifsnug_decoder_open(decoder, read_byte, NULL) == GIFSNUG_IO);
  REQUIRE(*gifsnug_decoder_message(decoder) != '\0');
  gifsnug_decoder_free(decoder);
}

/* The status that ends the decoding. */
static gifsnug_status decode_with(const Buffer* gif, int option, double value) {
  gifsnug_status status = GIFSNUG_OK;
  gifsnug_decoder* decoder = gifsnug_decoder_new();
  /* One canvas, so that the second frame depends on the pixels per byte. */
  gifsnug_decoder_set(decoder, GIFSNUG_DECODE_MAX_FRAME_PIXELS, 10000);
  gifsnug_decoder_set(decoder, option, value);
  gifsnug_decoder_open_memory(decoder, gif->bytes, gif->size);
  while (status == GIFSNUG_OK) status = gifsnug_decoder_next(decoder, NULL, NULL);
  if (status == GIFSNUG_TRUNCATED) {
    REQUIRE(gifsnug_decoder_info(decoder, GIFSNUG_INFO_ERROR_OFFSET) == (int64_t)gif->size);
    REQUIRE(gifsnug_decoder_info(decoder, GIFSNUG_INFO_WIDTH) == -1);
  }
  gifsnug_decoder_free(decoder);
  return status;
}

static void test_decoding_options(void) {
  static const uint8_t comment[] = {0x21, 0xFE, 2, 'h', 'i', 0};
  Buffer gif = encode_clip();
  gif.bytes[6] = gif.bytes[8] = 100; /* The sides of the canvas. */
  --gif.size;                        /* The comment takes the trailer's place. */
  write_bytes(&gif, comment, sizeof comment);
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_STRICT, 0) == GIFSNUG_END);
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_STRICT, 1) == GIFSNUG_TRUNCATED);
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_MAX_FRAME_PIXELS, 9999) == GIFSNUG_OVER_LIMIT);
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_MAX_TOTAL_PIXELS, 19999) == GIFSNUG_OVER_LIMIT);
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_MAX_FRAMES, 1) == GIFSNUG_OVER_LIMIT);
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_MAX_METADATA_BYTES, 1) == GIFSNUG_OVER_LIMIT);
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_MAX_PIXELS_PER_BYTE, 1) == GIFSNUG_OVER_LIMIT);
  REQUIRE(decode_with(&gif, -1, 0) == GIFSNUG_BAD_OPTION);
  gif.bytes[0] = 'X';
  REQUIRE(decode_with(&gif, GIFSNUG_DECODE_STRICT, 0) == GIFSNUG_MALFORMED);
}

/* Only the last status is looked at, since a failure stays with the handle. */
static gifsnug_status encode_still(gifsnug_encoder* encoder, Buffer* gif) {
  gifsnug_encoder_open(encoder, write_bytes, gif);
  gifsnug_encoder_add(encoder, red_blue, 2, 1, GIFSNUG_RGBA, 0, 0);
  return gifsnug_encoder_finish(encoder);
}

static gifsnug_status encode_with(int option, double value) {
  Buffer gif = {{0}, 0, 0};
  gifsnug_encoder* encoder = gifsnug_encoder_new();
  gifsnug_encoder_set(encoder, option, value);
  const gifsnug_status status = encode_still(encoder, &gif);
  gifsnug_encoder_free(encoder);
  return status;
}

static void test_encoding_options(void) {
  static const int ranges[][3] = {
      {GIFSNUG_ENCODE_LOSSY, 0, 442},
      {GIFSNUG_ENCODE_QUALITY, 1, 100},
      {GIFSNUG_ENCODE_EFFORT, 1, 9},
      {GIFSNUG_ENCODE_DEFERRED_CLEAR, 0, 1},
      {GIFSNUG_ENCODE_COLORS, 2, 256},
      {GIFSNUG_ENCODE_DITHER, GIFSNUG_DITHER_NONE, GIFSNUG_DITHER_DIFFUSION},
      {GIFSNUG_ENCODE_DITHER, GIFSNUG_DITHER_NONE, GIFSNUG_DITHER_ORDERED},
      {GIFSNUG_ENCODE_ALPHA_THRESHOLD, 0, 255},
      {GIFSNUG_ENCODE_MATTE, 0, 0xFFFFFF},
      {GIFSNUG_ENCODE_INTERLACE, 0, 1},
      {GIFSNUG_ENCODE_PLAYS, 0, 65536},
      {GIFSNUG_ENCODE_THREADS, 0, 2}};
  for (size_t i = 0; i < sizeof ranges / sizeof *ranges; ++i) {
    REQUIRE(encode_with(ranges[i][0], ranges[i][1]) == GIFSNUG_OK);
    REQUIRE(encode_with(ranges[i][0], ranges[i][2]) == GIFSNUG_OK);
    REQUIRE(encode_with(ranges[i][0], -1) == GIFSNUG_BAD_OPTION);
  }
}

static void test_palette(void) {
  static const uint8_t palette[] = {250, 0, 0, 0, 0, 255};
  Buffer gif = {{0}, 0, 0};
  gifsnug_encoder* encoder = gifsnug_encoder_new();
  REQUIRE(gifsnug_encoder_set_palette(encoder, palette, 2) == GIFSNUG_OK);
  gifsnug_encoder_set(encoder, GIFSNUG_ENCODE_LOSSY, 2);
  REQUIRE(encode_still(encoder, &gif) == GIFSNUG_OK);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_WORST_DISTANCE) == 5);
  REQUIRE(gifsnug_encoder_report(encoder, GIFSNUG_REPORT_UNCOVERED_PIXELS) == 1);
  gifsnug_encoder_free(encoder);
}

static void test_encoding_failures(void) {
  Buffer gif = {{0}, 0, 0};
  int calls = 0;
  gifsnug_encoder* encoder = gifsnug_encoder_new();
  REQUIRE(gifsnug_encoder_set_progress(encoder, cancel, &calls) == GIFSNUG_OK);
  REQUIRE(encode_still(encoder, &gif) == GIFSNUG_CANCELLED && calls > 0);
  gifsnug_encoder_free(encoder);

  gif.size = sizeof gif.bytes;
  encoder = gifsnug_encoder_new();
  REQUIRE(encode_still(encoder, &gif) == GIFSNUG_IO);
  REQUIRE(*gifsnug_encoder_message(encoder) != '\0');
  gifsnug_encoder_free(encoder);
}

static void test_indexed_frames_and_metadata(void) {
  static const uint8_t spaced_indices[] = {1, 9, 0, 9};
  static const uint8_t palette[] = {9, 9, 9, 0, 255, 0};
  static const uint8_t items[] = "abc";
  const uint8_t* found = NULL;
  size_t size = 0;
  Buffer gif = {{0}, 0, 0};
  gifsnug_encoder* encoder = gifsnug_encoder_new();
  for (int kind = GIFSNUG_METADATA_COMMENT; kind <= GIFSNUG_METADATA_XMP; ++kind) {
    REQUIRE(gifsnug_encoder_add_metadata(encoder, kind, items + kind, 1) == GIFSNUG_OK);
  }
  gifsnug_encoder_open(encoder, write_bytes, &gif);
  gifsnug_encoder_add_indexed(encoder, spaced_indices, 1, 2, 2, palette, 2, 0, 0);
  REQUIRE(gifsnug_encoder_finish(encoder) == GIFSNUG_OK);
  gifsnug_encoder_free(encoder);

  gifsnug_decoder* decoder = gifsnug_decoder_new();
  gifsnug_decoder_open_memory(decoder, gif.bytes, gif.size);
  REQUIRE(gifsnug_decoder_next(decoder, &found, NULL) == GIFSNUG_OK);
  REQUIRE(memcmp(found, green_clear, 8) == 0);
  REQUIRE(gifsnug_decoder_next(decoder, NULL, NULL) == GIFSNUG_END);
  for (int kind = GIFSNUG_METADATA_COMMENT; kind <= GIFSNUG_METADATA_XMP; ++kind) {
    REQUIRE(gifsnug_decoder_metadata(decoder, kind, 0, &found, &size) == GIFSNUG_OK);
    REQUIRE(size == 1 && *found == items[kind]);
    REQUIRE(gifsnug_decoder_metadata(decoder, kind, 1, &found, &size) == GIFSNUG_END);
  }
  gifsnug_decoder_free(decoder);
}

static int cancel_at_two_frames(void* user, double frames, uint64_t total_frames, uint64_t bytes) {
  (void)frames;
  (void)bytes;
  ++*(int*)user;
  return total_frames == 2;
}

static void test_pass_progress(void) {
  const Buffer clip = encode_clip();
  Buffer gif = {{0}, 0, 0};
  int calls = 0;
  gifsnug_encoder* encoder = gifsnug_encoder_new();
  REQUIRE(gifsnug_encoder_set_pass_progress(encoder, cancel_at_two_frames, &calls) == GIFSNUG_OK);
  gifsnug_encoder_open(encoder, write_bytes, &gif);
  REQUIRE(gifsnug_encoder_optimize(encoder, clip.bytes, clip.size) == GIFSNUG_CANCELLED);
  REQUIRE(calls > 0);
  gifsnug_encoder_free(encoder);
}

static void test_without_handles(void) {
  REQUIRE(gifsnug_encoder_finish(NULL) == GIFSNUG_OUT_OF_MEMORY);
  REQUIRE(gifsnug_decoder_next(NULL, NULL, NULL) == GIFSNUG_OUT_OF_MEMORY);
  gifsnug_encoder_free(NULL);
  gifsnug_decoder_free(NULL);
  REQUIRE(strspn(gifsnug_version(), "0123456789.") >= 5);
  for (gifsnug_status status = GIFSNUG_END; status <= GIFSNUG_UNEXPECTED; ++status) {
    REQUIRE(*gifsnug_status_message(status) != '\0');
  }
}

int main(void) {
  test_decoding();
  test_decoding_options();
  test_encoding_options();
  test_palette();
  test_encoding_failures();
  test_indexed_frames_and_metadata();
  test_pass_progress();
  test_without_handles();
  return EXIT_SUCCESS;
}
