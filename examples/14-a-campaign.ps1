param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '14. From days to a .tim file' -Step @(
    'A campaign is a folder of days. We make twelve, each with its own scintles. Their true offset is zero. There is no
    template and no model yet.'
    {
        $null = New-Item -ItemType Directory 14-obs -Force
        New-PulseSimulation -DayCount 12 -PulseCount 1024 -ChannelCount 4 `
            -BinCount 128 -Emission TwoState -RowLayout Streamed |
            Export-PulseArchive 14-obs/
        $days = Import-PulseArchive 14-obs/*.ar |
            Invoke-ScintillationNormalization | Remove-Rfi
        $days[0..2]
    }
    'Train on some of the days. With no template given, training makes one from them.'
    {
        $model = New-PulseStateModel -Observation $days[0..3]
        $model
    }
    'ScatterRatio is a promise. Test it on days that the model has never seen, before you trust it.'
    { $days[4..11] | Test-PulseStateModel -Model $model }
    'Now time every day, look at the offsets without leaving the prompt, and write them for tempo2 and PINT.'
    {
        $toas = $days | Measure-ClusterToa -Model $model
        $toas | Show-PulsePlot -Width 78 -Height 21
        $toas | Export-PulseToa 14-toas.tim
        Get-Content 14-toas.tim -Head 4
        $toas | Export-PulsePlot 14-residuals.png
    }
    'Keep the model, and time new days with it: another model would shift every arrival time. A recipe does all this
    unattended, and on a rerun times only the days that are new. See docs/automation.md.'
) -Try 'write "input: 14-obs/*.ar" and "train: true" as two lines of recipe.yaml, and run Invoke-PulsePipeline
    recipe.yaml.'
