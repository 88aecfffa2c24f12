test_programs += {
  'kernel-devices': {
    'sources': files('test-devices.c'),
    'dependencies': [dependency('libdrm', include_type: 'system')],
  },
  'picture': {'sources': files('test-picture.c')},
  'pwm': {'sources': files('test-pwm.c')},
}
