/* What a person saw on a panel, and the text in which they say so. */
#pragma once

#include "errors.h"

#define PC_PHOTO_MAX_BYTES ((gsize)8 * 1024 * 1024)
#define PC_RECORD_MAX_PHOTOS 8

typedef enum {
    /* Dots. A dot is one sub-pixel, a pair is two that touch, and a pixel is all three of one. */
    PC_DEFECT_BRIGHT,
    PC_DEFECT_DARK,
    PC_DEFECT_BRIGHT_PAIR,
    PC_DEFECT_DARK_PAIR,
    PC_DEFECT_BRIGHT_PIXEL,
    PC_DEFECT_DARK_PIXEL,
    /* Blemishes. */
    PC_DEFECT_LINE,
    PC_DEFECT_MURA,
    PC_DEFECT_LEAK,
    PC_DEFECT_SCRATCH,
    PC_DEFECT_DENT,
    PC_N_DEFECT_KINDS,
} PcDefectKind;

typedef struct {
    PcDefectKind kind;
    double x_mm; /* from the top left of the active area */
    double y_mm;
    double size_mm;   /* a scratch's width or a dent's diameter; else NAN */
    double length_mm; /* a scratch's; else NAN */
    char picture[16]; /* on which it was first seen */
} PcDefect;

typedef struct {
    char *name;    /* of the file, without its folder */
    char *picture; /* which the panel showed */
    GBytes *data;
} PcPhoto;

/* One answer: "none", "wrong", or defects between semicolons; "photo PATH" may end it. */
typedef struct {
    GArray *defects; /* PcDefect */
    gboolean wrong;  /* the panel does not show the picture */
    char *photo_path;
} PcSighting;

const char *pc_defect_kind_name(PcDefectKind kind);
gboolean pc_defect_kind_from_name(const char *name, PcDefectKind *kind);
gboolean pc_defect_is_dot(PcDefectKind kind);
/* How many figures follow x and y. */
guint pc_defect_n_sizes(PcDefectKind kind);

GArray *pc_defects_new(void);
/* Adds as "KIND X Y", with its sizes, after a semicolon if @text has something already. */
void pc_defect_append_text(const PcDefect *self, GString *text);
/* Returns (transfer full). */
char *pc_defects_to_text(const GArray *defects);
/* Adds to @known those of @seen that are new. Each known defect stands for at most one of @seen, so two that
 * are reported together always count as two. */
void pc_defects_merge(GArray *known, const GArray *seen, double within_mm);

/* NULL with PC_ERROR_INVALID for anything else, an empty line and a place off the panel included. */
PcSighting *pc_sighting_parse(const char *text, double width_mm, double height_mm, GError **error);
void pc_sighting_free(PcSighting *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSighting, pc_sighting_free)

/* "image/png" or "image/jpeg", by the first bytes; else NULL. */
const char *pc_photo_media_type(GBytes *data);
/* Returns (transfer full); NULL with PC_ERROR_INVALID. */
GBytes *pc_photo_read(const char *path, GError **error);
/* Adds a PcPhoto to @photos, which pc_photos_new() made. */
void pc_photos_add(GPtrArray *photos, const char *name, const char *picture, GBytes *data);
GPtrArray *pc_photos_new(void);
