#include "instrument.h"
