<?xml version="1.0" encoding="utf-8"?>
<!-- Joins the format files named in <Files><File>path</File></Files> into one, which PowerShell loads sooner than many. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="xml" encoding="utf-8" />
  <xsl:template match="/Files">
    <xsl:variable name="parts" select="document(File)/Configuration" />
    <Configuration>
      <xsl:if test="$parts/SelectionSets">
        <SelectionSets><xsl:copy-of select="$parts/SelectionSets/*" /></SelectionSets>
      </xsl:if>
      <xsl:if test="$parts/Controls">
        <Controls><xsl:copy-of select="$parts/Controls/*" /></Controls>
      </xsl:if>
      <ViewDefinitions><xsl:copy-of select="$parts/ViewDefinitions/*" /></ViewDefinitions>
    </Configuration>
  </xsl:template>
</xsl:stylesheet>
