# Dot-sourced by the tests of recipes, live timing and Slurm, after Common.ps1.

$Manifest = Join-Path $RepositoryRoot 'PulseStates.psd1'

# Writes one night's files, which are named after the night.
function Add-Night([string] $Folder, [int] $Night, [int] $PulseCount = 256, [int] $Seed = $Night) {
    New-PulseSimulation -PulseCount $PulseCount -ChannelCount 4 -BinCount 128 -SignalToNoise 10 -Seed $Seed `
        -StartMjd (60000.5d + $Night) -Shift (10 * $Night) |
        Export-PulseArchive (Join-Path $Folder 'data' "night$Night.ar") -PulsesPerFile 128 -Force
}

# A new folder with template.std and some nights under data.
function New-Campaign([int] $NightCount = 2, [string] $Name = (New-Guid)) {
    $folder = [IO.Directory]::CreateDirectory((Join-Path $TestDrive $Name 'data')).Parent.FullName
    New-PulseSimulation -PulseCount 2000 -ChannelCount 1 -BinCount 128 -SignalToNoise 50 | Get-PulseProfile |
        Export-PulseArchive (Join-Path $folder 'template.std')
    for ($night = 1; $night -le $NightCount; $night++) { Add-Night $folder $night }
    $folder
}

# A model of the campaign's pulsar, which it also writes as model.json.
function New-Model([string] $Folder, [int] $Seed = 77) {
    $model = New-PulseSimulation -PulseCount 3000 -ChannelCount 1 -BinCount 128 -SignalToNoise 10 -Seed $Seed |
        Get-PulseFeature | Invoke-PulseClustering -ClusterCount 3 | New-PulseStateModel
    $model | Export-PulseStateModel (Join-Path $Folder 'model.json') -Force
    $model
}

# How many of the expected error an arrival time lies from the expected one.
function Get-Distance($Actual, $Expected) {
    $days = [decimal]::Parse($Actual.Mjd, [cultureinfo]::InvariantCulture) - $Expected.Mjd
    [Math]::Abs([double]($days * 86400e6d)) / [double]$Expected.Error
}

# Writes a recipe with the campaign's input and template on lines 1 and 2, and gives its path.
function New-Recipe([string] $Folder, [string[]] $Line = ('report: false', 'clustering: { clusterCount: 2 }'),
    [string] $Name = 'recipe.yaml') {
    $path = Join-Path $Folder $Name
    Set-Content -LiteralPath $path -Value (@('input: data/*.ar', 'template: template.std') + $Line)
    $path
}

function Get-TimLine([string] $Folder, [string] $Output = 'results') {
    Get-Content -LiteralPath (Join-Path $Folder $Output 'toas.tim') | Select-Object -Skip 2
}

function Get-Summary([string] $Folder, [string] $Output = 'results') {
    Import-Csv -LiteralPath (Join-Path $Folder $Output 'summary.csv')
}

# Starts pwsh -File on the code, in the folder and with the module imported.
function Start-Shell([string] $Folder, [string] $Code) {
    $script = Join-Path $TestDrive "$(New-Guid).ps1"
    Set-Content -LiteralPath $script -Value "Import-Module '$($Manifest.Replace("'", "''"))'", $Code
    $start = [Diagnostics.ProcessStartInfo]::new($ShellCommand[0], [string[]]($ShellCommand[1..9] + '-File' + $script))
    $start.WorkingDirectory = $Folder
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    @{
        Process = $process
        Output = $process.StandardOutput.ReadToEndAsync()
        Errors = $process.StandardError.ReadToEndAsync()
    }
}

function Wait-Shell([hashtable] $Shell) {
    if (-not $Shell.Process.WaitForExit(180000)) { $Shell.Process.Kill(); throw 'The shell did not end.' }
    @{ ExitCode = $Shell.Process.ExitCode; Output = $Shell.Output.Result; Errors = $Shell.Errors.Result }
}

function Wait-Until([scriptblock] $Condition) {
    $deadline = [datetime]::UtcNow.AddMinutes(3)
    while (-not (& $Condition)) {
        if ([datetime]::UtcNow -gt $deadline) { throw "It never came true that $Condition" }
        Start-Sleep -Milliseconds 10
    }
}
