<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="$identifier"/>
  <version value="$version"/>
  <display-name>
    <name lang="en">[[riskfuncs: market risk functions for Calc]]</name>
  </display-name>
  <extension-description>
    <src xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="description.txt" lang="en"/>
  </extension-description>
</description>
