/* The window's pieces, a file each. Each follows the flow by itself, and must not outlive it. */
#pragma once

#include "parts.h"

/* Around every page. */
GtkWidget *pc_sim_banner_new(PcFlow *flow);
GtkWidget *pc_calibration_banner_new(PcFlow *flow);
GtkWidget *pc_notice_bar_new(PcFlow *flow);
GtkWidget *pc_power_bar_new(PcFlow *flow);
GtkWidget *pc_plant_status_new(PcPlant *plant);

GtkWidget *pc_inspect_page_new(PcFlow *flow);
/* Sends what is typed next to the page's field for a serial. */
void pc_inspect_page_focus_serial(GtkWidget *page);

/* Of the Inspect page. */
GtkWidget *pc_choices_bar_new(PcFlow *flow);
GtkWidget *pc_serial_entry_new(PcFlow *flow);
/* Only with a central server. */
GtkWidget *pc_elsewhere_bar_new(PcFlow *flow);
/* Activates the action "win.look-up" with a serial and a run's id. */
GtkWidget *pc_shift_panel_new(PcFlow *flow);

/* What fills the Inspect page, by the flow's state. */
GtkWidget *pc_idle_view_new(PcFlow *flow);
GtkWidget *pc_retest_view_new(PcFlow *flow);
GtkWidget *pc_load_view_new(PcFlow *flow);
GtkWidget *pc_run_view_new(PcFlow *flow);
GtkWidget *pc_result_view_new(PcFlow *flow);

/* Within those. */
GtkWidget *pc_approve_button_new(PcFlow *flow);
GtkWidget *pc_readings_view_new(PcFlow *flow);
GtkWidget *pc_figure_view_new(PcFlow *flow);
GtkWidget *pc_prompt_view_new(PcFlow *flow);
GtkWidget *pc_defect_view_new(PcFlow *flow);
GtkWidget *pc_probe_map_new(PcFlow *flow);
