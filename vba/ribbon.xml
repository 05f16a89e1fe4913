<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="isoquantTab" label="Isoquant">
        <group id="isoquantWorkbooks" label="Workbooks">
          <dynamicMenu id="isoquantNew" tag="new" label="New from template" size="large" imageMso="FileNew"
            getContent="IsoquantMenu" invalidateContentOnDrop="true"
            supertip="Make a workbook from a template, empty or with its worked example."/>
          <dynamicMenu id="isoquantImport" tag="fill" label="Import instrument file" size="large" imageMso="ImportTextFile"
            getContent="IsoquantMenu" invalidateContentOnDrop="true"
            supertip="Make a new workbook from an instrument's export or a plain table."/>
          <button id="isoquantRows" tag="rows" label="More rows" size="large" imageMso="TableRowsInsertBelowExcel"
            onAction="IsoquantClick"
            supertip="Make a copy of this workbook in which the full tables have twice as many rows."/>
        </group>
        <group id="isoquantChecks" label="Checks">
          <button id="isoquantExplain" tag="explain" label="Explain this cell" size="large" imageMso="FormulaEvaluate"
            onAction="IsoquantClick"
            supertip="Why the IQ_ function in the selected cell fails, or its warnings."/>
          <button id="isoquantCheck" tag="check" label="Check workbook" size="large" imageMso="ErrorChecking"
            onAction="IsoquantClick"
            supertip="Recompute this workbook from its inputs, and list what was changed, is stale or was excluded."/>
          <button id="isoquantSelfTest" tag="selftest" label="Self-test" size="large" imageMso="AcceptInvitation"
            onAction="IsoquantClick"
            supertip="Run published examples in this Excel, and keep the qualification record."/>
        </group>
        <group id="isoquantAbout" label="Help">
          <button id="isoquantHelp" tag="guide" label="Help" size="large" imageMso="Help"
            onAction="IsoquantClick"
            supertip="How to use the functions, and a list of them all."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
