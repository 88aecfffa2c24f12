#include "json-writer.h"
