# What the demo, the lessons and the experiments share. Dot-source it.

$ErrorActionPreference = 'Stop'
if (-not (Get-Module PulseStates)) {
    if (-not (Test-Path -LiteralPath "$PSScriptRoot/../../bin")) {
        throw 'Build the module first: dotnet dnx PowerShell ./build.ps1'
    }
    Import-Module "$PSScriptRoot/../../PulseStates.psd1" -Global
}

function New-OutputFolder([string] $Path) {
    $full = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path)
    [IO.Directory]::CreateDirectory($full).FullName
}

# Prints a paragraph within 80 columns.
function Write-Text([string] $Text) {
    Write-Host ((($Text -replace '\s+', ' ').Trim() -replace '(.{1,78})( |$)', "`$1`n"))
}

# Prints objects in their default views.
function Write-View {
    $text = ($input | Out-String -Width 80).Trim("`r", "`n")
    if ($text) { Write-Host "$text`n" }
}

# Prints rows with their numbers rounded.
function Write-Table([object[]] $Row, [int] $Digits = 3) {
    $columns = foreach ($name in $Row[0].psobject.Properties.Name) {
        $places = $Row[0].$name -is [double] ? $Digits : 0
        $text = { $places ? [PulseStates.Views.ViewText]::Number($_.$name, $places) : $_.$name }
        @{
            Name       = $name
            Alignment  = $Row[0].$name -is [string] ? 'Left' : 'Right'
            Expression = $text.GetNewClosure()
        }
    }
    $Row | Format-Table $columns -Wrap | Write-View
}

function Get-Median([double[]] $Value) {
    $sorted = $Value.Clone()
    [Array]::Sort($sorted)
    ($sorted[($sorted.Count - 1) -shr 1] + $sorted[$sorted.Count -shr 1]) / 2
}
