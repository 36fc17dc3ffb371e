' The batch run works in a process of its own. A timer fetches its progress, so Excel stays usable.
Option Explicit
Option Private Module

Private Const SECONDS_BETWEEN_POLLS As Integer = 2

Private currentRun As String
Private jobSheet As Object

Public Sub OnRunBatch(control As IRibbonControl)
    Dim used As Range, block As Range, book As Workbook, answer As Variant
    On Error GoTo failed
    If currentRun <> "" Then
        Tell "[[A batch is already running. Wait for it, or press Stop.]]"
    ElseIf TypeName(Application.ActiveSheet) <> "Worksheet" Then
        Tell "[[Open a job sheet first. New job sheet makes one.]]"
    Else
        Set jobSheet = Application.ActiveSheet
        Set book = jobSheet.Parent
        Set used = jobSheet.UsedRange
        Set block = jobSheet.Range("A1").Resize(used.Row + used.Rows.Count - 1, used.Column + used.Columns.Count - 1)
        answer = Bridge.Ask("start_batch", Array(block.Value, block.Value2, IIf(book.Path = "", "", book.FullName), book.Saved))
        currentRun = answer(0)
        PollBatch
    End If
    Exit Sub
failed:
    Tell Err.Description
End Sub

Public Sub OnStopBatch(control As IRibbonControl)
    On Error GoTo failed
    If currentRun = "" Then
        Tell "[[No batch is running.]]"
    Else
        Bridge.Ask "stop_batch", Array(currentRun)
        Application.StatusBar = "Risk: " & "[[stopping...]]"
    End If
    Exit Sub
failed:
    Tell Err.Description
End Sub

' The answer is the state, a message, the percent done and the summary's path, then four values a cell.
Public Sub PollBatch()
    Dim answer As Variant, position As Long
    If currentRun = "" Then Exit Sub
    On Error GoTo failed
    answer = Bridge.Ask("poll_batch", Array(currentRun))
    For position = 4 To UBound(answer) Step 4
        WriteCell answer(position), answer(position + 1), answer(position + 2), answer(position + 3)
    Next position
    If answer(0) = "running" Then
        Application.StatusBar = "Risk: " & answer(1)
        RunLater "PollBatch", SECONDS_BETWEEN_POLLS
        Exit Sub
    End If

    ForgetRun
    If answer(3) = "" Then
        Tell answer(1)
    ElseIf MsgBox(answer(1) & vbLf & vbLf & "[[Open the summary?]]", vbYesNo + vbQuestion, "Risk") = vbYes Then
        Application.Workbooks.Open answer(3)
    End If
    Exit Sub
failed:
    Tell Err.Description
    ForgetRun
End Sub

Private Sub ForgetRun()
    currentRun = ""
    Application.StatusBar = False
End Sub

' The run goes on even if the job sheet has been closed or protected.
Private Sub WriteCell(ByVal rowNumber As Long, ByVal columnNumber As Long, ByVal shown As String, ByVal link As String)
    Dim cell As Object
    On Error GoTo unreachable
    Set cell = jobSheet.Cells(rowNumber, columnNumber)
    If cell.Hyperlinks.Count > 0 Then cell.Hyperlinks.Delete
    ' The apostrophe keeps a text such as "=A1" or "1/2" from being read as a formula or a date.
    cell.Value = IIf(shown = "", "", "'" & shown)
    If link <> "" Then jobSheet.Hyperlinks.Add cell, link
unreachable:
End Sub
