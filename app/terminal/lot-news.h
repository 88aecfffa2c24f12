/* Says on standard error what each stored run means for its lot. */
#pragma once

#include "store.h"

typedef struct PcLotNews PcLotNews;

/* @store is borrowed. */
PcLotNews *pc_lot_news_new(PcStore *store);
void pc_lot_news_free(PcLotNews *self);

/* A fault is only a warning: the run is stored, and its verdict stands. */
void pc_lot_news_tell(PcLotNews *self, const PcRecord *record);
