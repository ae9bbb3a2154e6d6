@{
    RootModule           = 'bin/PulseStates.dll'
    RequiredAssemblies   = @('bin/PulseStates.Model.dll')
    FormatsToProcess     = @('bin/PulseStates.Format.ps1xml')
    ModuleVersion        = '0.1.0'
    GUID                 = '6d1f4c0e-8a57-4b9e-9c52-3f0b7a2e61d4'
    Author               = 'The PulseStates developers'
    Description          = 'Times pulsars from their single pulses: scintillation, interference, pulse states and arrival times with measured errors.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Add-PulseNoise'
        'Export-PulseArchive'
        'Export-PulsePlot'
        'Export-PulseReport'
        'Export-PulseStateModel'
        'Export-PulseToa'
        'Get-DynamicSpectrum'
        'Get-PulseFeature'
        'Get-PulseProfile'
        'Get-PulseWindow'
        'Get-RfiMask'
        'Get-TwoStatePrecision'
        'Import-PulseArchive'
        'Import-PulseResult'
        'Import-PulseStateModel'
        'Invoke-PulseClustering'
        'Invoke-PulsePipeline'
        'Invoke-ScintillationNormalization'
        'Measure-ClusterToa'
        'Measure-PulseToa'
        'Merge-ClusterToa'
        'New-PulseSimulation'
        'New-PulseStateModel'
        'New-PulseTemplate'
        'Remove-Rfi'
        'Show-PulsePlot'
        'Split-PulseObservation'
        'Submit-PulsePipeline'
        'Test-PulseStateModel'
    )
    PrivateData          = @{
        PSData = @{ Tags = @('pulsar', 'timing', 'astronomy', 'PSRFITS', 'Linux', 'macOS', 'Windows') }
    }
}
