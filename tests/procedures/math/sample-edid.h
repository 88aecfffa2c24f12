#pragma once

/* The EDID that the specification of the B140XTN02.E lists. */
#define SAMPLE_EDID_HEX                                                                                      \
    "00ffffffffffff0006af3c2e0000000000170104951f117802bbf59455549027"                                       \
    "23505400000001010101010101010101010101010101ce1d56e250001e302616"                                       \
    "360035ad100000180000000f0000000000000000000000000020000000fe0041"                                       \
    "554f0a202020202020202020000000fe004231343058544e30322e45200a00ca"
