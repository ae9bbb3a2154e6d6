BeforeDiscovery { . "$PSScriptRoot/Common.ps1" }

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $simulation = New-PulseSimulation -PulseCount 96 -ChannelCount 2 -SignalToNoise 20 -Seed 3

    function New-Folder { (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid))).FullName }
    function Get-Name([string] $Folder) { (Get-ChildItem -LiteralPath $Folder -Force).Name }
}

Describe 'Import-PulseArchive' {
    BeforeAll {
        $night = Join-Path (New-Folder) 'night [1]'
        $files = $simulation | Export-PulseArchive "$night/" -PulsesPerFile 32 -PassThru
    }

    It 'takes a folder, piped files, piped names and wildcards at the shell''s location' {
        Push-Location -LiteralPath $night
        try {
            $imports = (Import-PulseArchive $night), (Get-ChildItem | Sort-Object -Descending | Import-PulseArchive),
                ($files.Name | Import-PulseArchive), (Import-PulseArchive *.ar)
        }
        finally { Pop-Location }
        $imports.PulseCount | Should -Be 96, 96, 96, 96
        $imports[1].Files | Should -Be $files.FullName
    }

    It 'names each bad file and its cause, and goes on with the rest' {
        $folder = New-Folder
        [IO.File]::WriteAllBytes("$folder/cut.ar", [IO.File]::ReadAllBytes($files[2])[0..19999])
        Set-Content "$folder/notes.ar" 'Cloudy.'
        $observation = Import-PulseArchive -LiteralPath $files[0], "$folder/cut.ar", "$folder/notes.ar",
            "$folder/lost.ar", $files[1] -ErrorVariable failed -ErrorAction SilentlyContinue
        $observation.PulseCount | Should -Be 64
        $observation.SkippedFiles | Should -HaveCount 3
        $failed.FullyQualifiedErrorId -replace ',.*' | Should -Be FileTruncated, UnknownFormat, FileNotFound
        $failed.TargetObject | Split-Path -Leaf | Should -Be cut.ar, notes.ar, lost.ar
    }

    It 'stops at once for <id>' -ForEach @(
        @{ id = 'InvalidSetting'; settings = @{ Period = -1 } }
        @{ id = 'FileNotFound'; settings = @{ Template = 'none.std' } }
    ) {
        { Import-PulseArchive $night @settings } | Should -Throw -ErrorId "$id,*"
    }

    It 'reads what Export-Csv writes, under de-DE too' {
        $path = Join-Path (New-Folder) 'pulses.csv'
        $culture = [cultureinfo]::CurrentCulture
        $german = [cultureinfo]::InvariantCulture.Clone()
        $german.NumberFormat.NumberDecimalSeparator, $german.NumberFormat.NumberGroupSeparator = ',', '.'
        try {
            [cultureinfo]::CurrentCulture = $german
            1..6 | ForEach-Object {
                $pulse = [ordered]@{}
                foreach ($bin in 0..31) {
                    $pulse["bin$bin"] = ($bin -eq 9 ? 20.5 : 0.01 * [Math]::Sin($_ * $bin * $bin)).ToString()
                }
                [pscustomobject]$pulse
            } | Export-Csv $path -Encoding unicode
            $observation = Import-PulseArchive $path -Period 0.5
            $peak = (($observation | Get-PulseProfile).Intensity | Measure-Object -Maximum).Maximum
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
        $observation.PulseCount, $observation.BinCount, [Math]::Round($peak, 1) | Should -Be 6, 32, 20.5
    }
}

Describe 'Export-PulseArchive' {
    It 'keeps the arrival time' {
        $folder = New-Folder
        $simulation | Export-PulseArchive "$folder/a.ar"
        $simulation | Get-PulseProfile | Export-PulseArchive "$folder/a.std"
        Import-PulseArchive "$folder/a.ar" | Export-PulseArchive "$folder/b.ar"
        $first, $second = 'a', 'b' | ForEach-Object {
            Import-PulseArchive "$folder/$_.ar" -Template "$folder/a.std" | Measure-PulseToa
        }
        [Math]::Abs($first.Offset) | Should -BeLessThan $first.FormalError
        [Math]::Abs([double]($second.Mjd - $first.Mjd)) * 86400e9 | Should -BeLessThan 1
    }

    It 'writes nothing under -WhatIf' {
        $folder = New-Folder
        $simulation | Export-PulseArchive "$folder/new/" -WhatIf
        Get-Name $folder | Should -BeNullOrEmpty
    }

    It 'replaces a file only with -Force, and never one that it reads' {
        $path = Join-Path (New-Folder) 'a.ar'
        Set-Content $path 'old'
        { $simulation | Export-PulseArchive $path -ErrorAction Stop } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content $path | Should -Be 'old'
        $simulation | Export-PulseArchive $path -Force
        $hash = (Get-FileHash $path).Hash
        { Import-PulseArchive $path | Add-PulseNoise | Export-PulseArchive $path -Force -ErrorAction Stop } |
            Should -Throw -ErrorId 'WriteFailed,*'
        (Get-FileHash $path).Hash | Should -Be $hash
    }

    It 'leaves no file when it is stopped' {
        $folder = New-Folder
        $shell = [powershell]::Create().AddScript({
                param($Manifest, $Folder)
                Import-Module $Manifest
                New-PulseSimulation -PulseCount 1000000 -ChannelCount 4 | Export-PulseArchive "$Folder/big.ar"
            }).AddArgument("$RepositoryRoot/PulseStates.psd1").AddArgument($folder)
        $call = $shell.BeginInvoke()
        while (-not $call.IsCompleted -and -not (Get-Name $folder)) { Start-Sleep -Milliseconds 10 }
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be Stopped
        $shell.Dispose()
        Get-Name $folder | Should -BeNullOrEmpty
    }
}

Describe 'Real files' -Skip:(-not $HasShared) {
    # The least S/N is half of what the catalogue's strength of one pulse implies; the filterbank's is far above noise.
    It 'takes <file> through the whole pipeline' -ForEach @(
        @{ file = 'ts-J1807-0847-gbt.dat'; settings = @{ Period = 0.163711 }; pulses = 130, 131; least = 60 }
        @{ file = 'ts-J1807-0847-gbt.tim'; settings = @{ Period = 0.163711 }; pulses = 130, 131; least = 60 }
        @{
            file = 'fil-tutorial-2bit.fil'
            settings = @{ Period = 0.25; DispersionMeasure = 30 }
            pulses = 239, 240
            least = 40
        }
        @{ file = 'sp-J1453-6413-parkes.asc'; settings = @{}; pulses = 333; least = 100 }
    ) {
        $WarningPreference = 'SilentlyContinue'
        $observation = Import-PulseArchive "$Shared/data/$file" @settings | Invoke-ScintillationNormalization |
            Remove-Rfi
        $observation.PulseCount | Should -BeIn $pulses

        $toa = $observation | Get-PulseFeature | Invoke-PulseClustering -ClusterCount 3 | Measure-ClusterToa
        $toa.SignalToNoise | Should -BeGreaterThan $least
        $toa.Mjd - $observation.StartMjd | Should -BeLessThan ($observation.Duration / 86400)
        $toa.Mjd | Should -BeGreaterThan $observation.StartMjd

        $intensity = ($observation | Get-PulseProfile).Intensity
        $noise = ($intensity[0..63] | Measure-Object -StandardDeviation).StandardDeviation
        $intensity[$intensity.Count / 2] / $noise | Should -BeGreaterThan 15
    }

    It 'reads the whole folder, and accounts for every file that it leaves out' {
        $observations = Import-PulseArchive "$Shared/data" -ErrorVariable failed `
            -ErrorAction SilentlyContinue -WarningAction SilentlyContinue
        $failed.FullyQualifiedErrorId -replace ',.*' | Sort-Object -Unique | Should -Be NoData, PeriodRequired
        $told = @($observations.Files) + $observations[0].SkippedFiles -join "`n"
        Get-ChildItem "$Shared/data" -Exclude *.inf | Where-Object { -not $told.Contains($_.FullName) } |
            Should -BeNullOrEmpty
    }
}
