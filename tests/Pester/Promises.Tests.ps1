# What was written against a release, and what was stored with it, keeps working. Never edit the release's fixtures.

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Surface.ps1"
    $WarningPreference = 'SilentlyContinue'
    $release = "$RepositoryRoot/tests/Fixtures/release-0.1.0"
}

Describe 'The public surface of release 0.1.0' {
    BeforeAll {
        # Whether every argument that bound to the old type still binds.
        function Test-Widened([type] $Old, [type] $New) {
            if ($Old -eq [switch] -or $New -eq [switch]) { return $Old -eq $New }
            $plain = [Nullable]::GetUnderlyingType($New) ?? $New.GetElementType() ?? $New
            $New -in [object], [psobject] -or $New.IsAssignableFrom($Old) -or $plain.IsAssignableFrom($Old)
        }

        # A call still binds if one set allows all its parameters and asks for no more.
        function Test-Call([string[]] $Old, [string[]] $New) {
            $lost = $Old.Where{ $_.TrimEnd('!') -notin $New.TrimEnd('!') }
            $asked = $New.Where{ $_.EndsWith('!') -and $_ -notin $Old }
            -not $lost -and -not $asked
        }

        # Gives the old lines that no new line keeps, word for word or more widely.
        function Get-Loss([string[]] $Old, [string[]] $New) {
            $present = [Collections.Generic.HashSet[string]]::new($New)
            foreach ($line in $Old.Where{ -not $present.Contains($_) }) {
                $kind, $owner, $rest = $line.Split(' ')
                $heirs = $New.Where{ $_.StartsWith("$kind $owner ") }.ForEach{ , $_.Split(' ')[2..99] }
                $namesakes = $heirs.Where{ $_[0] -eq $rest[0] }
                $isKept = switch ($kind) {
                    'parameter' { $namesakes.Where{ Test-Widened $rest[1] $_[1] }.Count -gt 0 }
                    'range' {
                        $namesakes.Where{ [double]$_[1] -gt $rest[1] -or [double]$_[2] -lt $rest[2] }.Count -eq 0
                    }
                    'call' { $heirs.Where{ Test-Call $rest $_ }.Count -gt 0 }
                    default { $false }
                }
                if (-not $isKept) { $line }
            }
        }
    }

    It 'keeps every cmdlet, parameter, type, property and enum value' {
        (Get-Loss (Get-Content -LiteralPath "$release/surface.txt") (Get-PublicSurface)) -join "`n" |
            Should -BeNullOrEmpty
    }

    It 'counts <New> for <Old> as a loss: <IsLoss>' -ForEach @(
        @{ Old = 'parameter A B string'; New = 'parameter A B psobject'; IsLoss = $false }
        @{ Old = 'parameter A B string'; New = 'parameter A B int'; IsLoss = $true }
        @{ Old = 'parameter A B string[]'; New = 'parameter A B string'; IsLoss = $true }
        @{ Old = 'range A B 1 10'; New = 'range A B 1 9'; IsLoss = $true }
        @{ Old = 'call A B! C'; New = 'call A B C D'; IsLoss = $false }
        @{ Old = 'call A B! C'; New = 'call A B! C!'; IsLoss = $true }
        @{ Old = 'property A B double'; New = 'property A C double'; IsLoss = $true }
    ) {
        [bool](Get-Loss $Old $New) | Should -Be $IsLoss
    }

    It 'keeps every error id' {
        $source = (Get-ChildItem -LiteralPath "$RepositoryRoot/src" -Filter *.cs -Recurse | Get-Content -Raw) -join ''
        (Get-Content -LiteralPath "$release/error-ids.txt").Where{ -not $source.Contains("""$_""") } |
            Should -BeNullOrEmpty
    }

    It 'keeps every recipe key' {
        # Each section is tried with all its keys and one false one, which must be the only stranger.
        $keys = Get-Content -LiteralPath "$release/recipe-keys.txt"
        foreach ($section in $keys | Group-Object { $_ -replace '\.?\w+$' }) {
            $names = @($section.Group -replace '.*\.') + 'rubbish'
            $mapping = "{ $($names.ForEach{ "${_}: " } -join ', ') }"
            Set-Content "$TestDrive/keys.yaml" ($section.Name ? "$($section.Name): $mapping" : $mapping)
            Invoke-PulsePipeline "$TestDrive/keys.yaml" -ErrorAction SilentlyContinue -ErrorVariable failed
            [regex]::Matches("$failed", "'(\w+)' is not a key").ForEach{ $_.Groups[1].Value } | Should -Be 'rubbish'
        }
    }
}

Describe 'What release 0.1.0 stored' {
    BeforeAll {
        $expected = Import-Csv -LiteralPath "$release/toas.csv" | Group-Object Case -AsHashTable

        # An error may be corrected; the arrival time may move only by rounding.
        function Assert-Same($Toa, [string] $Case) {
            $old = $expected[$Case][0]
            $moved = [double](($Toa.Mjd - [decimal]::Parse($old.Mjd, [cultureinfo]::InvariantCulture)) * 86400e6d)
            [Math]::Abs($moved) | Should -BeLessThan (0.001 * $old.Error)
            $Toa.PulseCount | Should -Be $old.PulseCount
            $Toa.Error / $old.Error | Should -BeGreaterThan 0.7
            $Toa.Error / $old.Error | Should -BeLessThan 1.5
        }

        function Import-Night([string] $Name) { Import-PulseArchive -LiteralPath "$release/run/data/$Name" }
    }

    It 'opens a <_> model, which gives the same arrival times' -ForEach 'Conventional', 'Linear', 'States' {
        $model = Import-PulseStateModel -LiteralPath "$release/model-$($_.ToLowerInvariant()).json"
        $model.Kind, $model.Id | Should -Be $_, $expected[$_][0].ModelId
        Assert-Same (Import-Night night1.ar | Measure-ClusterToa -Model $model) $_
        Assert-Same (Import-Night night1.ar | Measure-ClusterToa -Model $model -Weighting Paper) "$_ Paper"

        $model | Export-PulseStateModel "$TestDrive/$_.json"
        Assert-Same (Import-Night night1.ar |
            Measure-ClusterToa -Model (Import-PulseStateModel "$TestDrive/$_.json")) $_
    }

    It 'gives the same conventional arrival time from an exported archive and template' {
        Assert-Same (Import-PulseArchive -LiteralPath "$release/run/data/night1.ar" `
            -Template "$release/run/template.std" | Measure-PulseToa) 'Template'
    }

    It 'opens a checkpoint, and carries on from it' {
        Copy-Item -LiteralPath "$release/checkpoint.json" $TestDrive
        Assert-Same (Merge-ClusterToa -Checkpoint "$TestDrive/checkpoint.json") 'Checkpoint'
        $model = Import-PulseStateModel -LiteralPath "$release/model-states.json"
        $pieces = Import-Night night1.ar | Split-PulseObservation -PulseCount 128 | Measure-ClusterToa -Model $model
        Assert-Same ($pieces | Merge-ClusterToa -Checkpoint "$TestDrive/checkpoint.json") 'Resumed'
        Assert-Same (Merge-ClusterToa -Checkpoint "$TestDrive/checkpoint.json") 'Resumed'
    }

    It 'resumes a run''s output folder, and times only the night that it lacks' {
        Copy-Item -LiteralPath "$release/run" "$TestDrive/run" -Recurse
        Copy-Item -LiteralPath "$release/model-states.json" $TestDrive

        # Git keeps no file times, and a record holds its files'.
        (Get-ChildItem "$TestDrive/run/data").ForEach{
            $_.LastWriteTimeUtc = [datetime]::new(2024, 1, 1, 0, 0, 0, [DateTimeKind]::Utc)
        }
        $before = Get-Content "$TestDrive/run/results/toas.tim"
        $stored = Import-PulseResult "$TestDrive/run/results"
        $stored | Export-PulseToa "$TestDrive/stored.tim"
        Get-Content "$TestDrive/stored.tim" | Should -BeExactly $before

        $toa = Invoke-PulsePipeline "$TestDrive/run/recipe.yaml"
        $toa.Name | Should -Be 'night2.ar'
        Assert-Same $toa 'Night 2'
        $after = Get-Content "$TestDrive/run/results/toas.tim"
        $after[0..2] | Should -BeExactly $before
        $after | Should -HaveCount 4

        $old, $new = "$release/run", "$TestDrive/run" |
            ForEach-Object { (Import-Csv -LiteralPath "$_/results/summary.csv" | Select-Object -First 1) }
        $old.PSObject.Properties.ForEach{ $new.($_.Name) | Should -BeExactly $_.Value }
    }
}
