/* Hard limits, checked before anything is allocated. docs/scene.md lists them for users. */
#pragma once

#define UR_MIN_RATE_HZ 1000
#define UR_MAX_RATE_HZ 768000
#define UR_MIN_LENGTH 16
#define UR_MAX_LENGTH 8388608 /* samples in one response or filter */
#define UR_MAX_POINTS 128     /* loudspeakers, and likewise microphones */
#define UR_MAX_MEASUREMENTS 16384
#define UR_MAX_TOTAL_SAMPLES 134217728 /* in all responses together, or in one loaded file */
#define UR_MAX_CHANNELS 1024           /* in an audio file; libsndfile's own limit */
#define UR_MAX_SOFA_RESPONSES 1048576
#define UR_MIN_ROOM_M 0.1
#define UR_MAX_ROOM_M 1000.0
#define UR_MIN_DISTANCE_M 0.001 /* from a loudspeaker to a microphone */
#define UR_MAX_TEXT_BYTES 16777216
