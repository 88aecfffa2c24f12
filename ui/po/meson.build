# The languages are in LINGUAS. `update` finds the strings itself, so there is no POTFILES.
translations = []
if find_program('msgfmt', required: with_gui).found()
  translations = import('i18n').gettext(meson.project_name())[0]
endif
update_translations = files('update')
run_target('update-translations', command: update_translations)
