param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '10. Swap in your own stage' -Step @(
    'Each step is a command, so you can put your own between them. A cleaner is a script block that sees one cell as $_,
    and flags it by giving $true. This one flags cells whose noise is well above the usual level.'
    {
        $dirty = New-PulseSimulation 256 -ChannelCount 16 -RfiFraction 0.1
        $mask = $dirty | Remove-Rfi None -ScriptBlock { $_.Noise -gt 1.1 } |
            Get-RfiMask
        $mask
        $mask | Export-PulsePlot 10-mask.png
    }
    'A clusterer is anything that gives a label for each pulse. This rule sets apart the pulses that are both bright and
    narrow. We compare it with K-means.'
    {
        $features = New-PulseSimulation 4000 -ChannelCount 1 | Get-PulseFeature
        $labels = 0..3999 | ForEach-Object {
            $features.Amplitude[$_] -gt 2 -and $features.Width[$_] -lt 7 ? 1 : 0
        }
        $mine = $features | Invoke-PulseClustering -Label $labels
        $theirs = $features | Invoke-PulseClustering -ClusterCount 2
        $mine, $theirs | Measure-ClusterToa
        $mine, $theirs | Export-PulsePlot 10-labels.png
    }
    'The labels may come from another program: send it the rows of Get-PulseFeature -PerPulse through Export-Csv, and
    pass its answer to -Label. To add a format, cleaner or clusterer to the module itself, see docs/architecture.md.'
) -Try 'find a rule for three clusters whose formal error is below that of K-means with three. $features.GetPulse(0)
    gives the samples of a pulse.'
