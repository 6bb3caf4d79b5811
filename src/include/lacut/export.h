/* Marks what the library exports. Everything else is hidden. */
#pragma once

#define LACUT_API __attribute__((visibility("default")))
