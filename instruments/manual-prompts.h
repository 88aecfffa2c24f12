/* The English of the requests for a typed figure and for an angle. Both return (transfer full). */
#pragma once

#include "operator.h"

char *pc_prompt_describe_figure(const PcPrompt *prompt);
char *pc_prompt_describe_angle(const PcPrompt *prompt);
