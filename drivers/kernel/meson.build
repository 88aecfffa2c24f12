drivers_sources += files(
  'dp-aux.c',
  'gpio-lines.c',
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
  'sensor.c',
)
drivers_libraries += dependency('libdrm', version: '>= 2.4.114', include_type: 'system')

# Each major version of libgpiod has its own API, and its own implementation of gpio-chip.h.
gpiod_dep = dependency('libgpiod', version: ['>= 1.6', '< 3'], include_type: 'system')
drivers_libraries += gpiod_dep
drivers_sources += files(gpiod_dep.version().version_compare('>= 2') ? 'gpio-chip-2.c' : 'gpio-chip-1.c')
