/* Marks what the library exports. Everything else is hidden. */
#pragma once

#if !defined(_WIN32)
#define LACUT_API __attribute__((visibility("default")))
#elif defined(LACUT_BUILDING)
#define LACUT_API __declspec(dllexport)
#else
#define LACUT_API
#endif
