#include "text-file.h"
