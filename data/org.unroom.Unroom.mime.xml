<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-unroom-scene">
    <comment>Unroom scene</comment>
    <comment xml:lang="de">Unroom-Szene</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.unroom.Unroom"/>
    <glob pattern="*.unroom"/>
  </mime-type>
</mime-info>
