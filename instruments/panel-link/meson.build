instruments_sources += files('edid-source.c', 'i2c-edid.c', 'kms-pattern.c', 'pattern-source.c')
