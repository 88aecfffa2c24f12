instruments_sources += files('colorimeter.c', 'konica-ca-reply.c', 'konica-ca.c')
