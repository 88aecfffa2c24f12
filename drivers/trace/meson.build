drivers_sources += files('tape-event.c', 'tape-play.c', 'tape-record.c', 'tape-stream.c', 'tape.c')
