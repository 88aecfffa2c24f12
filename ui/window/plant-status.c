/* What waits to be sent to the central server, and whether that answers. */
#include "pieces.h"
#include "store-central.h"

#define PLANT_KEY "pc-plant"

static void
drop_plant(gpointer plant)
{
    g_object_run_dispose(plant);
    g_object_unref(plant);
}

PcPlant *
pc_plant_of(PcFlow *flow)
{
    const PcPort *port = pc_flow_port(flow);
    PcPlant *plant = g_object_get_data(G_OBJECT(flow), PLANT_KEY);

    if (plant != NULL || port->central == NULL)
        return plant;
    plant = pc_plant_new(port->central, port->db_path, port->simulated);
    g_object_set_data_full(G_OBJECT(flow), PLANT_KEY, plant, drop_plant);
    g_signal_connect_object(flow, "stored", G_CALLBACK(pc_plant_recount), plant, G_CONNECT_SWAPPED);
    return plant;
}

static char *
describe_sending(const PcPlantNews *news)
{
    g_autofree char *time = pc_words_time(news->last_sent_ms);
    g_autofree char *waiting = g_strdup_printf(_("Runs waiting to be sent: %u"), news->waiting);
    /* Translators: %s is a date and a time. */
    g_autofree char *last = g_strdup_printf(_("Last sent %s"), time);

    return g_strjoin("\n", waiting, news->last_sent_ms != 0 ? last : _("Nothing sent yet"), NULL);
}

static void
refresh(GtkWidget *row, const PcPlant *plant)
{
    const PcPlantNews *news = pc_plant_news(plant);
    GtkWidget *fault = gtk_widget_get_first_child(row);
    g_autofree char *sending = news->counted ? describe_sending(news) : NULL;
    const char *words =
        pc_error_is(news->fault, PC_ERROR_SERVER_AWAY) ? _("Server away") : _("Server cannot be read");
    g_autofree char *why = news->fault != NULL ? g_utf8_make_valid(news->fault->message, -1) : NULL;

    pc_part_set_text(fault, news->fault != NULL ? words : NULL);
    gtk_widget_set_tooltip_text(fault, why);
    pc_part_set_text(gtk_widget_get_last_child(row), sending);
}

GtkWidget *
pc_plant_status_new(PcPlant *plant)
{
    GtkWidget *row = pc_part_row(NULL, "pc-spaced pc-small");

    g_object_set(row, "name", "plant-status", "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_set_valign(pc_part_add(row, gtk_label_new(NULL), "pc-lot-warning pc-strong"),
                          GTK_ALIGN_CENTER);
    pc_part_add(row, gtk_label_new(NULL), "numeric");
    g_signal_connect_object(plant, "changed", G_CALLBACK(refresh), row, G_CONNECT_SWAPPED);
    refresh(row, plant);
    return row;
}
