/* Writes square.gif, in which a white square crosses a transparent canvas. */
#include <gifsnug/gifsnug.h>
#include <stdio.h>
#include <string.h>

enum { WIDTH = 64, HEIGHT = 16 };

static int write_bytes(void* file, const uint8_t* bytes, size_t size) {
  return fwrite(bytes, 1, size, file) != size;
}

int main(void) {
  FILE* file = fopen("square.gif", "wb");
  if (file == NULL) {
    perror("square.gif");
    return 1;
  }

  gifsnug_encoder* encoder = gifsnug_encoder_new();
  gifsnug_encoder_set(encoder, GIFSNUG_ENCODE_LOSSY, 20);
  gifsnug_encoder_open(encoder, write_bytes, file);
  for (int x = 0; x < WIDTH; x += HEIGHT) {
    uint8_t rgba[HEIGHT][WIDTH][4] = {0};
    for (int y = 0; y < HEIGHT; ++y) memset(rgba[y][x], 255, HEIGHT * 4);
    gifsnug_encoder_add(encoder, &rgba[0][0][0], WIDTH, HEIGHT, GIFSNUG_RGBA, 0, 250000);
  }
  const gifsnug_status status = gifsnug_encoder_finish(encoder);
  if (status != GIFSNUG_OK) fprintf(stderr, "%s\n", gifsnug_encoder_message(encoder));
  const char* note = NULL;
  for (size_t i = 0; (note = gifsnug_encoder_note(encoder, i, NULL)) != NULL; ++i) {
    fprintf(stderr, "note: %s\n", note);
  }
  gifsnug_encoder_free(encoder);

  return fclose(file) != 0 || status != GIFSNUG_OK;
}
