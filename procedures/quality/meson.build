knowledge_sources += files(
)
