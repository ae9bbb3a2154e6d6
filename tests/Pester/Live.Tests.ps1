BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Campaign.ps1"
    $WarningPreference = 'SilentlyContinue'
    $folder = New-Campaign -NightCount 0
    Add-Night $folder 1 -PulseCount 2176
    $model = New-Model $folder
    $files = (Get-ChildItem "$folder/data").FullName
    $whole = Import-PulseArchive $files | Invoke-ScintillationNormalization | Remove-Rfi |
        Measure-ClusterToa -Model $model
    $now = @{ Wait = $true; IdleTimeout = 0; SettleTime = 0; SegmentLength = 512 }

    function Measure-Live([string[]] $Path) {
        Import-PulseArchive $Path @now | Invoke-ScintillationNormalization | Remove-Rfi |
            Measure-ClusterToa -Model $model
    }

    function Assert-Whole($Toa) {
        $Toa.PulseCount | Should -Be $whole.PulseCount
        Get-Distance $Toa $whole | Should -BeLessThan 0.3
        [Math]::Abs($Toa.Error / $whole.Error - 1) | Should -BeLessThan 0.15
    }
}

Describe 'Live timing' {
    It 'follows a writer in another process to the arrival time of the finished files' {
        $null = New-Item -ItemType Directory "$folder/incoming"

        # The writer stops halfway through each file, and holds the rest back until a running arrival time has appeared.
        $writer = Start-Shell $folder {
            foreach ($file in Get-ChildItem data) {
                $bytes, $stream = [IO.File]::ReadAllBytes($file),
                    [IO.File]::Open("$PWD/incoming/$($file.Name)", 'Create', 'Write', 'ReadWrite')
                $stream.Write($bytes, 0, 100000)
                $stream.Flush()
                Start-Sleep -Milliseconds 30
                for ($try = 0; $file.Name -like '*0006*' -and $try -lt 3000 -and -not (Test-Path heard); $try++) {
                    Start-Sleep -Milliseconds 20
                }
                $stream.Write($bytes, 100000, $bytes.Length - 100000)
                $stream.Dispose()
            }
        }
        $running = Import-PulseArchive "$folder/incoming" -Wait -IdleTimeout 120 -SettleTime 0 -SegmentLength 128 |
            Select-Object -First $files.Count |
            Invoke-ScintillationNormalization | Remove-Rfi | Measure-ClusterToa -Model $model | Merge-ClusterToa |
            ForEach-Object { Set-Content "$folder/heard" 1; $_ }
        (Wait-Shell $writer).ExitCode | Should -Be 0
        $running | Should -HaveCount $files.Count
        $running[0].Error | Should -BeGreaterThan (2 * $running[-1].Error)
        Assert-Whole $running[-1]
    }

    It 'ends at the idle time-out with the last short segment, and an error for a file that was never finished' {
        $copy = (Copy-Item "$folder/data" "$folder/cut" -Recurse -PassThru)[0].FullName
        [IO.File]::WriteAllBytes("$copy/unfinished.ar", [IO.File]::ReadAllBytes($files[0])[0..20000])
        Set-Content "$copy/backend.log" 'Observation started'
        $segments = Import-PulseArchive $copy -Wait -IdleTimeout 0.3 -SettleTime 0.1 -ErrorVariable failed `
            -ErrorAction SilentlyContinue
        $segments.PulseCount | Should -Be 1024, 1024, 128
        $failed.FullyQualifiedErrorId | Should -BeLike 'FileTruncated,*'
    }

    It 'ends on Ctrl+C, and frees its checkpoint' {
        $shell = [powershell]::Create().AddScript({
                param($Manifest, $Folder, $Model)
                Import-Module $Manifest
                Import-PulseArchive "$Folder/data" -Wait -IdleTimeout Infinity -SettleTime 0 |
                    Measure-ClusterToa -Model $Model | Merge-ClusterToa -Checkpoint "$Folder/stopped.json"
            }).AddParameters(@($Manifest, $folder, $model))
        try {
            $null = $shell.BeginInvoke()
            Wait-Until { Test-Path "$folder/stopped.json" }
            { $whole | Merge-ClusterToa -Checkpoint "$folder/stopped.json" } |
                Should -Throw -ErrorId 'CheckpointInUse,*'
            $shell.Stop()
            Assert-Whole ($whole | Merge-ClusterToa -Checkpoint "$folder/stopped.json")
        }
        finally { $shell.Dispose() }
    }

    It 'survives a kill, though the files that it had summed are gone' {
        $null = New-Item -ItemType Directory "$folder/killed"
        Copy-Item $files[0..9] "$folder/killed"
        $shell = Start-Shell $folder {
            Import-PulseArchive killed -Wait -SettleTime 0 -SegmentLength 512 -PipelineVariable segment |
                Invoke-ScintillationNormalization | Remove-Rfi |
                Measure-ClusterToa -Model (Import-PulseStateModel model.json) |
                Merge-ClusterToa -Checkpoint killed.json | ForEach-Object { Remove-Item -LiteralPath $segment.Files }
        }
        Wait-Until { -not (Test-Path "$folder/killed/night1_0004.ar") -or $shell.Process.HasExited }
        $shell.Process.Kill()
        $null = Wait-Shell $shell
        Copy-Item $files[10..16] "$folder/killed"
        "$folder/killed/night1_0001.ar" | Should -Not -Exist
        Assert-Whole (Measure-Live "$folder/killed" | Merge-ClusterToa -Checkpoint "$folder/killed.json")[-1]
    }

    It 'counts each pulse once when a restart cuts the segments elsewhere' {
        $null = Measure-Live $files[1..5] | Merge-ClusterToa -Checkpoint "$folder/again.json"
        Assert-Whole (Measure-Live $files | Merge-ClusterToa -Checkpoint "$folder/again.json" -Running:$false)
        Assert-Whole (Measure-Live $files | Merge-ClusterToa -Checkpoint "$folder/again.json")
    }

    It 'fills a gap with a file that comes late' {
        Assert-Whole (@(Measure-Live $files[0..4 + 6..16]) + (Measure-Live $files[5]) | Merge-ClusterToa)[-1]
    }

    It 'joins pieces of the band as well as of time' {
        $pieces = Import-PulseArchive $files | Split-PulseObservation -PulseCount 512 -ChannelCount 2 |
            Measure-ClusterToa -Model $model
        Get-Distance ($pieces | Merge-ClusterToa -Running)[-1] ($pieces | Merge-ClusterToa) | Should -BeLessThan 0.01
    }

    It 'writes one line and one archive for each observation, however many running results it had' {
        $nights = New-Campaign -NightCount 0
        1, 2 | ForEach-Object { Add-Night $nights $_ -PulseCount 640 }
        $running = Measure-Live "$nights/data" | Merge-ClusterToa -Checkpoint "$nights/live.json"
        $running | Should -HaveCount 4
        $running | Export-PulseToa "$nights/running.tim"
        Merge-ClusterToa -Checkpoint "$nights/live.json" | Export-PulseToa "$nights/saved.tim"
        Get-Content "$nights/running.tim" | Should -HaveCount 4
        Get-Content "$nights/running.tim" | Should -BeExactly (Get-Content "$nights/saved.tim")
        $running | Export-PulseArchive "$nights/states/"
        Get-ChildItem "$nights/states" | Should -HaveCount 2
    }

    It 'exports state profiles that give the conventional arrival time of their pulses' {
        $merged = Measure-Live $files | Merge-ClusterToa -Running:$false
        $merged | Export-PulseArchive "$folder/states.ar"
        $model.Template | Export-PulseArchive "$folder/model.std"
        $states = Import-PulseArchive "$folder/states.ar" -Template "$folder/model.std"
        $states.PulseCount, $states.ChannelCount | Should -Be $model.StateCount, 1
        $expected = Import-PulseArchive $files -Template "$folder/model.std" | Remove-Rfi | Measure-PulseToa
        $toa = $states | Measure-PulseToa
        $toa.Frequency | Should -Be $expected.Frequency
        [Math]::Abs(1e6 * [Math]::IEEERemainder(($toa.Mjd - $expected.Mjd) * 86400, $toa.Period)) |
            Should -BeLessThan (0.02 * $expected.Error)
        ($states | Split-PulseObservation -PulseCount 1 | Measure-PulseToa).ForEach{
            [Math]::Round($_.Duration / $toa.Period)
        } | Should -Be $merged.Clusters.PulseCount
    }

    It 'leaves a checkpoint as it is if it is damaged or of another model' {
        $null = $whole | Merge-ClusterToa -Checkpoint "$folder/kept.json"
        $before = Get-Content "$folder/kept.json" -Raw
        $other = New-Model $TestDrive -Seed 5
        {
            Import-PulseArchive $files[0] | Measure-ClusterToa -Model $other |
                Merge-ClusterToa -Checkpoint "$folder/kept.json" -ErrorAction Stop
        } | Should -Throw -ErrorId 'ModelMismatch,*'
        Get-Content "$folder/kept.json" -Raw | Should -BeExactly $before
        Set-Content "$folder/kept.json" $before.Substring(0, 5000) -NoNewline
        { $whole | Merge-ClusterToa -Checkpoint "$folder/kept.json" } | Should -Throw -ErrorId 'InvalidCheckpoint,*'
        (Get-Item "$folder/kept.json").Length | Should -Be 5000
    }

    It 'reads a checkpoint of format version 1, and carries on from it' {
        # It holds the first 600 pulses of this simulation.
        $simulation = New-PulseSimulation -PulseCount 1200 -ChannelCount 1 -BinCount 64 -SignalToNoise 10 `
            -Shift 40 -Seed 2
        Copy-Item -LiteralPath "$RepositoryRoot/tests/Fixtures/checkpoint-v1.json" "$TestDrive/v1.json"
        $saved = Merge-ClusterToa -Checkpoint "$TestDrive/v1.json"
        $saved.PulseCount | Should -Be 600
        [Math]::Abs($saved.Offset - 40) | Should -BeLessThan (3 * $saved.Error)

        (Get-Content "$TestDrive/v1.json" -Raw | ConvertFrom-Json).model | ConvertTo-Json -Depth 20 |
            Set-Content "$TestDrive/v1-model.json"
        $all = $simulation | Measure-ClusterToa -Model (Import-PulseStateModel "$TestDrive/v1-model.json")
        $resumed = $all | Merge-ClusterToa -Checkpoint "$TestDrive/v1.json"
        $resumed.PulseCount | Should -Be 1200
        Get-Distance $resumed $all | Should -BeLessThan 0.3
    }

    It 'refuses the settings of -Wait without it' {
        { Import-PulseArchive $files -IdleTimeout 5 } | Should -Throw -ErrorId 'InvalidSetting,*'
    }
}
