procedures_sources += files('sequencer.c')
