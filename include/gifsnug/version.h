/* The version of these headers. gifsnug_version() and gifsnug::version() give the library's. */
#ifndef GIFSNUG_VERSION_H
#define GIFSNUG_VERSION_H

#define GIFSNUG_VERSION_MAJOR 1
#define GIFSNUG_VERSION_MINOR 1
#define GIFSNUG_VERSION_PATCH 0
/* The build and the packages take their version from this line. */
#define GIFSNUG_VERSION_STRING "1.1.0"

#endif
