/* Tells a bad panel from a bad view of it. A capped probe, a loose cable or a frozen video source also give
 * little light or the wrong light, so no such reading is ever judged. */
#pragma once

#include "probe.h"

/* A covered probe reads a little noise, which not every meter marks. So a @black that no LCD reaches beside
 * @white is marked as under the range. */
void pc_light_doubt_black(const PcRun *run, const PcReading *white, PcReading *black);

/* Reads white and black at the centre into run->optics, and checks that they follow the picture and stand
 * clear of the stray light. */
gboolean pc_light_read_centre(PcRun *run, GError **error);
/* The same, once a run, for every step that needs the warm panel's centre. */
gboolean pc_light_need_centre(PcRun *run, GError **error);

/* After that: reads a full screen of white or of a primary, and checks that it looks like one. */
gboolean pc_light_read(PcRun *run, PcColour colour, PcSpot spot, PcReading *reading, GError **error);

/* Whether a darker and a brighter picture differ as on any working LCD, from a third of the grey scale up. */
gboolean pc_light_follows(double darker_cd_m2, double brighter_cd_m2);

/* PC_ERROR_STRAY_LIGHT if the stray light would spoil a black of @black_cd_m2. */
gboolean pc_light_check_stray(const PcRun *run, double black_cd_m2, GError **error);

/* Shows @colour and asks the operator to look. Always FALSE: PC_ERROR_BAD_PANEL on their word, and else
 * PC_ERROR_NO_LIGHT. @symptom is what the station saw. */
gboolean pc_light_ask_operator(PcRun *run, PcColour colour, const char *symptom, GError **error);
