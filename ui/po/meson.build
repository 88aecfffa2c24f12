# The languages are in LINGUAS. `update` finds the strings itself, so there is no POTFILES.
translations = import('i18n').gettext(meson.project_name())[0]
update_translations = files('update')
run_target('update-translations', command: update_translations)
