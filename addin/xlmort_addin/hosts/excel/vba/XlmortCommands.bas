Option Explicit

Public Sub XlmortRepairFormulas(Optional ByVal control As Variant)
    Dim mode As Long, repaired As Long, refused As Long
    If ActiveWorkbook Is Nothing Then Exit Sub
    mode = Application.Calculation
    Application.Calculation = xlCalculationManual
    XlmortRepairWorkbook ActiveWorkbook, repaired, refused
    Application.Calculation = mode
    Application.CalculateFull
    MsgBox repaired & " xlmort formulas now use this computer's add-in." & IIf(refused = 0, "", vbLf & refused & _
        " could not be changed. Unprotect their sheets, and try again."), vbInformation, "xlmort"
End Sub

Public Sub XlmortRestartPython(Optional ByVal control As Variant)
    On Error Resume Next
    XlmortForgetPython
    KillPy
    Application.CalculateFull
End Sub

' Enters each xlmort formula again, without the path of the computer that saved it.
Public Sub XlmortRepairWorkbook(ByVal book As Object, ByRef repaired As Long, ByRef refused As Long)
    Dim sheet As Object, found As Object, cell As Object
    For Each sheet In book.Worksheets
        Set found = FormulaCells(sheet)
        If Not found Is Nothing Then
            For Each cell In found.Cells
                If CallsXlmort(cell.Formula) Then
                    If EnterAgain(cell) Then repaired = repaired + 1 Else refused = refused + 1
                End If
            Next cell
        End If
    Next sheet
End Sub

Private Function FormulaCells(ByVal sheet As Object) As Object
    On Error Resume Next
    Set FormulaCells = sheet.Cells.SpecialCells(xlCellTypeFormulas)
End Function

Private Function CallsXlmort(ByVal formulaText As String) As Boolean
    Dim known As Variant
    For Each known In XlmortNames()
        If InStr(1, formulaText, known & "(", vbTextCompare) > 0 Then CallsXlmort = True
    Next known
End Function

Private Function EnterAgain(ByVal cell As Object) As Boolean
    On Error GoTo notEntered
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = XlmortUnlinked(cell.FormulaArray)
    ElseIf HasDynamicArrays(cell) Then
        cell.Formula2 = XlmortUnlinked(cell.Formula2)
    Else
        cell.Formula = XlmortUnlinked(cell.Formula)
    End If
    EnterAgain = True
notEntered:
End Function

Private Function HasDynamicArrays(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasDynamicArrays = Len(cell.Formula2) > 0
End Function

' Text in double quotes is the odd pieces, and stays as it is.
Public Function XlmortUnlinked(ByVal formulaText As String) As String
    Dim pieces As Variant, at As Long
    pieces = Split(formulaText, """")
    For at = 0 To UBound(pieces) Step 2
        pieces(at) = Replace(WithoutPaths(pieces(at)), "xlmort.xlam!", "", 1, -1, vbTextCompare)
        pieces(at) = Replace(pieces(at), "_xludf.", "", 1, -1, vbTextCompare)
    Next at
    XlmortUnlinked = Join(pieces, """")
End Function

Private Function WithoutPaths(ByVal code As String) As String
    Const ENDING As String = "xlmort.xlam'!"
    Dim finish As Long, opening As Long
    finish = InStr(1, code, ENDING, vbTextCompare)
    Do While finish > 1
        opening = InStrRev(code, "'", finish)
        ' An apostrophe in the path, as in O'Brien, is doubled.
        Do While opening > 2
            If Mid$(code, opening - 1, 1) <> "'" Then Exit Do
            opening = InStrRev(code, "'", opening - 2)
        Loop
        If opening = 0 Then Exit Do
        code = Left$(code, opening - 1) & Mid$(code, finish + Len(ENDING))
        finish = InStr(1, code, ENDING, vbTextCompare)
    Loop
    WithoutPaths = code
End Function
