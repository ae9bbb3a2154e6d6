<#
.SYNOPSIS
Plays a lesson: prints its text, and shows and runs its commands.

.PARAMETER Step
Paragraphs and script blocks, in order. The blocks share their variables, and run in the output folder.

.PARAMETER Pause
Waits for Enter before each command.

.PARAMETER Open
Opens each picture in the system's viewer.
#>
param(
    [Parameter(Mandatory)] [string] $Title,
    [Parameter(Mandatory)] [object[]] $Step,
    [Parameter(Mandatory)] [string] $Try,
    [string] $OutputFolder = 'out/lessons',
    [switch] $Pause,
    [switch] $Open
)

. "$PSScriptRoot/Common.ps1"

# A lesson may be played again, and says which files it wrote.
$PSDefaultParameterValues = @{
    'Export-Pulse*:Force'         = $true
    'Export-PulsePlot:PassThru'   = $true
    'Export-PulseReport:PassThru' = $true
}

function Write-Command([scriptblock] $Code) {
    $lines = "$Code".TrimEnd() -replace '^\s*\n' -split '\r?\n'
    $indent = $lines[0].Length - $lines[0].TrimStart().Length
    Write-Host "$(($lines -replace "^ {0,$indent}", '    ') -join "`n")`n" -ForegroundColor Cyan
}

function Show-Picture([IO.FileInfo] $File) {
    Write-Host "Look at $($File.FullName)`n" -ForegroundColor Green
    if ($Open) { Invoke-Item -LiteralPath $File.FullName }
}

Push-Location -LiteralPath (New-OutputFolder $OutputFolder)
try {
    Write-Host "`n$Title`n$('=' * $Title.Length)`n"
    foreach ($item in $Step) {
        if ($item -is [string]) { Write-Text $item; continue }
        Write-Command $item
        if ($Pause) { $null = Read-Host 'Press Enter to run it' }
        $pictures, $results = @(. ([scriptblock]::Create($item))).Where({ $_ -is [IO.FileInfo] }, 'Split')
        $results | Write-View
        $pictures | ForEach-Object { Show-Picture $_ }
    }
    Write-Text "Try it: $Try"

    # The lesson's own variables go up to its script, so that dot-sourcing keeps them and changes no preference.
    $isAssignment = { $args[0] -is [Management.Automation.Language.AssignmentStatementAst] }
    $assignments = $Step.Where{ $_ -is [scriptblock] }.Ast.FindAll($isAssignment, $false)
    $assignments.Left.VariablePath.UserPath | Get-Variable | ForEach-Object { Set-Variable $_.Name $_.Value -Scope 1 }
}
finally { Pop-Location }
