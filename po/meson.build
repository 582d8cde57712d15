# build-aux/check-translation --update merges new strings into the translations.
translations = i18n.gettext('unroom')[0]
