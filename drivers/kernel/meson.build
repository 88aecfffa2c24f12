drivers_sources += files(
  'gpio.c',
  'i2c-dev.c',
  'i2c.c',
  'kms-card.c',
  'kms-route.c',
  'kms.c',
  'picture.c',
  'pwm-sysfs.c',
  'pwm.c',
  'remote.c',
)
drivers_libraries += dependency('libdrm', version: '>= 2.4.114', include_type: 'system')

# libgpiod 2 has another API, and needs its own implementation of gpio-chip.h.
drivers_libraries += dependency('libgpiod', version: ['>= 1.6', '< 2'], include_type: 'system')
drivers_sources += files('gpio-chip-1.c')
