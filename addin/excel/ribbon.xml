<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="riskTab" label="[[Risk]]">
        <group id="riskWorkbooks" label="[[New workbook]]">
          <menu id="riskFromSelection" label="[[From selection]]" size="large" imageMso="TableInsert"
                supertip="[[Make a risk workbook from the selected dates and prices.]]">
            $from_selection
          </menu>
          <menu id="riskFromFile" label="[[From file]]" size="large" imageMso="FileOpen"
                supertip="[[Make a risk workbook from a price file.]]">
            $from_file
          </menu>
        </group>
        <group id="riskBatch" label="[[Batch]]">
          <menu id="riskJobSheet" label="[[New job sheet]]" size="large" imageMso="FileNew"
                supertip="[[Make a sheet that lists the workbooks to build, a row for each file or sheet.]]">
            $job_sheet
          </menu>
          <button id="riskRun" label="[[Run]]" size="large" imageMso="MacroPlay" onAction="BatchRun.OnRunBatch"
                  supertip="[[Build the workbooks on the active job sheet. You can go on working meanwhile.]]"/>
          <button id="riskStop" label="[[Stop]]" size="large" imageMso="RecordsDeleteRecord" onAction="BatchRun.OnStopBatch"
                  supertip="[[Stop the batch run. Finished workbooks are kept.]]"/>
        </group>
        <group id="riskFormulas" label="[[Formulas]]">
          <button id="riskExplain" label="[[Explain error]]" size="large" imageMso="ErrorChecking" onAction="RiskButtons.OnExplainError"
                  supertip="[[Say why the selected cell shows an error, and what to do.]]"/>
          <button id="riskRepair" label="[[Repair formulas]]" size="large" imageMso="Refresh" onAction="RiskButtons.OnRepairFormulas"
                  supertip="[[Connect this workbook's risk formulas to this add-in. It fixes #NAME? and links to another computer.]]"/>
        </group>
        <group id="riskSupport" label="[[Support]]">
          <button id="riskSelfTest" label="[[Self-test]]" size="large" imageMso="AcceptInvitation" onAction="RiskButtons.OnSelfTest"
                  supertip="[[Open a workbook that calls every risk function on known inputs, and shows pass or fail.]]"/>
          <button id="riskHelp" label="[[Help]]" size="large" imageMso="Help" onAction="RiskButtons.OnHelp"
                  supertip="[[Open the reference of the risk functions.]]"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
