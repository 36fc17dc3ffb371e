' The Risk tab's buttons, except the batch run's. A button's tag holds its language, after its template.
Option Explicit
Option Private Module

Private Const TITLE As String = "Risk"

Public Sub OnNewFromSelection(control As IRibbonControl)
    On Error GoTo failed
    If TypeName(Application.Selection) <> "Range" Then
        Tell "[[Select the dates and the prices first.]]"
    Else
        NewWorkbook SelectedBlocks(Application.Selection), control.Tag, Application.ActiveSheet.Name
    End If
    Exit Sub
failed:
    Tell Err.Description
End Sub

Public Sub OnNewFromFile(control As IRibbonControl)
    Dim chosen As Variant
    On Error GoTo failed
    chosen = Application.GetOpenFilename("[[Price files]]" & ",${price_files}," & "[[All files]]" & ",*.*", 1, "[[Choose a price file]]")
    If VarType(chosen) = vbString Then NewWorkbook chosen, control.Tag, ""
    Exit Sub
failed:
    Tell Err.Description
End Sub

' Calculates the cell again, so that the reason is this cell's own, and is true now.
Public Sub OnExplainError(control As IRibbonControl)
    Dim cell As Range, answer As Variant
    On Error GoTo failed
    If TypeName(Application.Selection) <> "Range" Then
        Tell "[[Select the cell that shows the error first.]]"
        Exit Sub
    End If
    Set cell = Application.ActiveCell
    Bridge.FirstReason = ""
    If cell.HasArray Then
        cell.CurrentArray.Calculate
    Else
        cell.Calculate
    End If
    If Bridge.FirstReason <> "" Then
        Tell Bridge.FirstReason
    Else
        answer = Bridge.Ask("explain_cell", Array(cell.Formula, cell.Value2))
        Tell answer(0)
    End If
    Exit Sub
failed:
    Tell Err.Description
End Sub

Public Sub OnRepairFormulas(control As IRibbonControl)
    On Error GoTo failed
    ' VBA forgets its event watcher if the user has ended a running macro.
    WatchExcel
    If Application.ActiveWorkbook Is Nothing Then
        Tell "[[Open the workbook to repair first. If it is in Protected View, press Enable Editing.]]"
    Else
        RepairWorkbook Application.ActiveWorkbook
    End If
    Exit Sub
failed:
    Tell Err.Description
End Sub

Public Sub OnSelfTest(control As IRibbonControl)
    Dim book As Workbook, position As Long
    On Error GoTo failed
    Set book = Application.Workbooks.Open(Awaited("self_test", Array()))
    RebindOpened book
    ' Excel may be set to calculate by hand. The first sheet reads the others, so it goes last.
    For position = book.Worksheets.Count To 1 Step -1
        book.Worksheets(position).Calculate
    Next position
    Exit Sub
failed:
    Tell Err.Description
End Sub

Public Sub OnHelp(control As IRibbonControl)
    On Error GoTo failed
    ThisWorkbook.FollowHyperlink Awaited("help_page", Array())
    Exit Sub
failed:
    Tell Err.Description
End Sub

Public Sub OnNewJobSheet(control As IRibbonControl)
    On Error GoTo failed
    Application.Workbooks.Open Awaited("create_job_sheet", Array(control.Tag))
    Exit Sub
failed:
    Tell Err.Description
End Sub

Public Sub Tell(ByVal message As String)
    MsgBox message, vbInformation, TITLE
End Sub

' Alerts are off meanwhile, or Excel would keep saying that it waits for another application. So is Esc: a
' macro that it ended would leave calculation manual, and every figure stale.
Public Sub BeginWaiting(ByVal activity As String)
    Application.EnableCancelKey = xlDisabled
    Application.StatusBar = "Risk: " & activity
    Application.Cursor = xlWait
    Application.DisplayAlerts = False
End Sub

' Excel turns Esc on again by itself, when the macro has ended.
Public Sub EndWaiting()
    Application.DisplayAlerts = True
    Application.Cursor = xlDefault
    Application.StatusBar = False
End Sub

' Python gives the workbook's path, or else a question: which series, or how to read the file.
Private Sub NewWorkbook(ByVal source As Variant, ByVal templateAndLanguage As String, ByVal sheetName As String)
    Dim answer As Variant, choice As String, flags As String, reply As String
    Do
        answer = AwaitedValues("new_workbook", Array(source, templateAndLanguage, sheetName, choice, flags))
        If answer(0) = "path" Then Exit Do
        reply = InputBox(answer(1), TITLE, answer(2))
        If reply = "" Then Exit Sub
        If answer(0) = "series" Then
            choice = reply
        Else
            flags = reply
        End If
    Loop
    Application.Workbooks.Open answer(1)
End Sub

' Value tells which cells are dates, and Value2 has the numbers that Value rounds if they are currency.
Private Function SelectedBlocks(ByVal selected As Range) As Variant
    Dim blocks() As Variant, block As Range, position As Long
    If selected.CountLarge = 1 Then Set selected = selected.CurrentRegion
    ReDim blocks(0 To selected.Areas.Count - 1)
    For position = 0 To UBound(blocks)
        Set block = Bridge.UsedPart(selected.Areas(position + 1))
        blocks(position) = Array(block.Row, block.Column, block.Value, block.Value2)
    Next position
    SelectedBlocks = blocks
End Function

Private Function Awaited(ByVal action As String, ByVal args As Variant) As String
    Dim answer As Variant
    answer = AwaitedValues(action, args)
    Awaited = answer(0)
End Function

Private Function AwaitedValues(ByVal action As String, ByVal args As Variant) As Variant
    Dim fault As String
    BeginWaiting "[[working...]]"
    On Error Resume Next
    AwaitedValues = Bridge.Ask(action, args)
    fault = Err.Description
    On Error GoTo 0
    EndWaiting
    If fault <> "" Then Err.Raise vbObjectError + 1002, "riskfuncs", fault
End Function
