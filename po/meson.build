# build-aux/check-translation --update merges new strings into the translations.
catalogues = i18n.gettext('unroom')[0]
