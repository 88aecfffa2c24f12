instruments_sources += files(
  'ina226.c',
  'korad.c',
  'scpi-supply-makes.c',
  'scpi-supply.c',
  'supply.c',
)
