sim_sources += files('sim-device.c')
