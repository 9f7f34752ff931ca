/* Marks the symbols that the shared libraries export; everything else is hidden. */
#ifndef GIFSNUG_EXPORT_H
#define GIFSNUG_EXPORT_H

#if defined(__GNUC__)
#define GIFSNUG_API __attribute__((visibility("default")))
#else
#define GIFSNUG_API
#endif

#endif
