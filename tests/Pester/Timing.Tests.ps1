BeforeDiscovery { . "$PSScriptRoot/Common.ps1" }

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $small = @{ BinCount = 128; ChannelCount = 1; Emission = 'TwoState'; ScintillationIndex = 0 }
    $model = Import-PulseStateModel "$RepositoryRoot/tests/Fixtures/model-v1.json"
}

Describe 'The main job' {
    It 'gives the same figures on real files with the cleaning before or after the normalization' `
        -Skip:(-not $HasShared) {
        $observation = Import-PulseArchive "$Shared/data/J2145-guppi-820-16s-subints.ar" `
            -Template "$Shared/data/J2145-guppi-820-template-15y.sm"
        $usual, $other = ($observation | Invoke-ScintillationNormalization | Remove-Rfi),
            ($observation | Remove-Rfi | Invoke-ScintillationNormalization) |
            ForEach-Object {
                , @($_ | Get-PulseFeature | Invoke-PulseClustering -ClusterCount (2..17) | Measure-ClusterToa)
            }
        $usual.ClusterCount | Should -Be (2..17)
        $other.FormalError | Should -Be $usual.FormalError
        $usual[0].UnclusteredFormalError | Should -BeLessThan 0.066
    }

    It 'gives the same numbers on one core, and however the pulses are divided into files' {
        $simulation = New-PulseSimulation -PulseCount 600 -BinCount 128 -RfiFraction 0.05
        $simulation | Export-PulseArchive "$TestDrive/one/" -PulsesPerFile 600
        $simulation | Export-PulseArchive "$TestDrive/many/" -PulsesPerFile 77
        $job = {
            param($Folder)
            $toa = Import-PulseArchive $Folder | Invoke-ScintillationNormalization | Remove-Rfi | Get-PulseFeature |
                Invoke-PulseClustering | Measure-ClusterToa -WarningAction Ignore
            $toa.FormalError.ToString('R', [cultureinfo]::InvariantCulture)
        }
        $setup = "`$WarningPreference = 'Ignore'; Import-Module '$RepositoryRoot/PulseStates.psd1'"
        $shell, $arguments = $ShellCommand
        $env:DOTNET_PROCESSOR_COUNT = 1
        try { $alone = & $shell @arguments -Command "$setup; & {$job} '$TestDrive/many'" }
        finally { Remove-Item env:DOTNET_PROCESSOR_COUNT }
        $alone | Should -Be (& $job "$TestDrive/one")
    }

    It 'gives a row for each pulse with -PerPulse' {
        $observation = New-PulseSimulation @small -PulseCount 50
        ($observation | Get-PulseFeature -PerPulse).Position | Should -Be ($observation | Get-PulseFeature).Position
    }

    It 'stops a long pass when the pipeline is stopped' {
        $shell = [powershell]::Create().AddScript("Import-Module '$RepositoryRoot/PulseStates.psd1'
            New-PulseSimulation -PulseCount 100000000 | Measure-PulseToa")
        try {
            $run = $shell.BeginInvoke()
            while (-not $run.IsCompleted -and -not ($shell.Streams.Progress.StatusDescription -eq 'Reading pulses')) {
                Start-Sleep -Milliseconds 50
            }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be Stopped
        }
        finally { $shell.Dispose() }
    }
}

Describe 'Remove-Rfi' {
    It 'flags what a script block says, and names the block when it fails' {
        $observation = New-PulseSimulation -PulseCount 16 -ChannelCount 4 -BinCount 64
        ($observation | Remove-Rfi None -ScriptBlock { $_.Channel -eq 2 } | Get-RfiMask).Fraction | Should -Be 0.25
        { $observation | Remove-Rfi None -ScriptBlock { throw 'no' } | Get-RfiMask -ErrorAction Stop } |
            Should -Throw -ErrorId 'ScriptFailed*'
    }

    It 'refuses a channel that is not there' {
        { New-PulseSimulation -ChannelCount 4 | Remove-Rfi -Channel 4 -ErrorAction Stop } |
            Should -Throw '*no channel 4*'
    }
}

Describe 'Export-PulseToa' {
    BeforeAll {
        $toas = New-PulseSimulation @small -PulseCount 200 | Split-PulseObservation -PulseCount 100 | Measure-PulseToa
    }

    It 'writes, appends, and overwrites only with -Force' {
        $path = "$TestDrive/[a].tim"
        $toas[0] | Export-PulseToa $path -WhatIf
        Test-Path -LiteralPath $path | Should -BeFalse
        $toas[0] | Export-PulseToa $path
        { $toas | Export-PulseToa $path } | Should -Throw -ErrorId 'FileExists*'
        $toas | Export-PulseToa $path -Append
        $written = Get-Content -LiteralPath $path | Select-Object -Skip 2 |
            ForEach-Object { [decimal]::Parse(($_ -split ' ')[2], [cultureinfo]::InvariantCulture) }
        $written | Should -Be ($toas.Mjd | ForEach-Object { [Math]::Round($_, 15, 'AwayFromZero') })
    }

    It 'refuses data with no epoch, which still have an offset and an error' {
        $features = New-PulseSimulation @small -PulseCount 40 -SignalToNoise 20 | Get-PulseFeature
        0..39 | ForEach-Object { $features.GetPulse($_) -join ' ' } | Set-Content "$TestDrive/stack.txt"
        $toa = Import-PulseArchive "$TestDrive/stack.txt" -Period 0.016 | Measure-PulseToa
        $toa.Mjd | Should -BeNullOrEmpty
        $toa.Error | Should -BeGreaterThan 0
        { $toa | Export-PulseToa "$TestDrive/none.tim" -ErrorAction Stop } | Should -Throw -ErrorId 'NoEpoch*'
    }
}

Describe 'State models' {
    It 'times on the phase reference of the template that the model gives' {
        $trained = New-PulseSimulation @small -PulseCount 2000 -Shift 3000 |
            Export-PulseArchive "$TestDrive/training.ar" -PassThru |
            Import-PulseArchive | Get-PulseFeature | Invoke-PulseClustering -ClusterCount 3 | New-PulseStateModel
        $trained.Template | Export-PulseArchive "$TestDrive/model.std"
        $file = New-PulseSimulation @small -PulseCount 500 -Shift -4321 -Seed 2 |
            Export-PulseArchive "$TestDrive/epoch.ar" -PassThru
        $conventional = $file | Import-PulseArchive -Template "$TestDrive/model.std" | Measure-PulseToa
        $toa = $file | Import-PulseArchive | Measure-ClusterToa -Model $trained
        [Math]::Abs($toa.ConventionalOffset - $conventional.Offset) | Should -BeLessThan 0.01
        [Math]::Abs([double]($toa.Mjd - $conventional.Mjd) * 86400e6) | Should -BeLessThan (4 * $conventional.Error)
    }

    It 'writes a model only where it may' {
        $model | Export-PulseStateModel "$TestDrive/model.json" -WhatIf
        $model | Export-PulseStateModel "$TestDrive/model.json"
        { $model | Export-PulseStateModel "$TestDrive/model.json" } | Should -Throw -ErrorId 'FileExists*'
        { $model, $model | Export-PulseStateModel "$TestDrive/two.json" } | Should -Throw '*one model*'
        (Get-Item "$TestDrive/model.json" | Import-PulseStateModel).Id | Should -Be $model.Id
    }

    It 'goes on after an observation that the model refuses' {
        $toas = (New-PulseSimulation -BinCount 64), (New-PulseSimulation @small -PulseCount 100) |
            Measure-ClusterToa -Model $model -ErrorVariable refusals -ErrorAction SilentlyContinue
        $toas.PulseCount | Should -Be 100
        $refusals.FullyQualifiedErrorId | Should -BeLike 'ModelMismatch*'
    }

    It 'says that an observation needs a model' {
        { New-PulseSimulation | Measure-ClusterToa -ErrorAction Stop } | Should -Throw -ErrorId 'ModelRequired*'
    }
}
