#include "record-json.h"
