BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $observation = New-PulseSimulation -PulseCount 300 -ChannelCount 4 -Source J2145-0750 | Remove-Rfi Clfd
    $clustering = $observation | Get-PulseFeature | Invoke-PulseClustering -ClusterCount 2
    $toa = $clustering | Measure-ClusterToa
    $model = $clustering | New-PulseStateModel
    $weighted = $observation | Measure-ClusterToa -Model $model
    $mask = $observation | Get-RfiMask
    $cells = [Collections.Generic.List[object]]::new()
    $null = New-PulseSimulation -PulseCount 2 -ChannelCount 1 | Remove-Rfi None -ScriptBlock { $cells.Add($_) } |
        Get-RfiMask
    $results = $observation, $clustering, $clustering.Features, $clustering.Features.Windows,
        $clustering.Features.Windows.Main, $toa, $toa.Clusters[0],
        $weighted, $model, $model.States[0], $mask, $mask.Cleaners[0], $cells[0], ($observation | Get-PulseProfile),
        ($observation | Get-DynamicSpectrum),
        ($observation | Get-PulseFeature -PerPulse)[0], ($observation | Measure-PulseToa),
        ($clustering | Get-TwoStatePrecision)
}

Describe 'Default views' {
    It 'exist for every public type' {
        $types = [PulseStates.PulseToa].Assembly.GetExportedTypes().Where{
            $_.IsClass -and -not $_.IsAbstract -and -not $_.IsSubclassOf([Exception]) -and -not $_.GetInterface('IList')
        }
        $types.Where{ -not (Get-FormatData $_.FullName) }.Name | Should -BeNullOrEmpty
    }

    It 'fit 80 columns with nothing cut short' {
        foreach ($result in $results) {
            $text = $result | Out-String -Width 80
            $text | Should -BeExactly ($result | Out-String -Width 200)
            $text | Should -Not -Match '…|#ERR|NaN|\([^)\s]*(\s|$)'
        }
    }

    It 'show the arrival time that a model gives, beside the conventional error' {
        $weighted, ($weighted | Merge-ClusterToa) |
            ForEach-Object { $_ | Out-String | Should -Match '(?s)Conventional.+ 60000\.\d{13} .+ Measured ' }
    }

    It 'show a profile as a sparkline that peaks in the middle' {
        $line = [regex]::Match(($observation | Get-PulseProfile | Out-String), '[▁-█]+').Value
        $line.IndexOf([char]'█') / $line.Length | Should -BeGreaterThan 0.45
        $line.LastIndexOf([char]'█') / $line.Length | Should -BeLessThan 0.55
    }
}

Describe 'Results' {
    It 'sort by value, not by their rounded text' {
        $rows = $observation | Get-PulseFeature -PerPulse | Sort-Object Energy
        $rows[-1].Energy | Should -Be ($clustering.Features.Energy | Measure-Object -Maximum).Maximum
    }

    It 'keep every digit of an arrival time in CSV and JSON' {
        [decimal]::Parse(($toa | ConvertTo-Csv | ConvertFrom-Csv).Mjd) | Should -Be $toa.Mjd
        [Text.Json.JsonDocument]::Parse(($toa | ConvertTo-Json)).RootElement.GetProperty('Mjd').GetDecimal() |
            Should -Be $toa.Mjd
    }

    It 'write arrival times and clusters to CSV with no type names, and to JSON at the default depth' {
        foreach ($result in $toa, $weighted, $toa.Clusters[0], ($observation | Measure-PulseToa)) {
            ($result | ConvertTo-Csv) -join "`n" | Should -Not -Match 'System\.|PulseStates\.'
            $result | ConvertTo-Json -WarningAction Stop | Test-Json | Should -BeTrue
        }
        ($toa, $toa | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json)[1].Clusters.FormalError |
            Should -Be $toa.Clusters.FormalError
        $doubted = New-PulseSimulation -PulseCount 20 -ChannelCount 1 -SignalToNoise 0.001 | Measure-PulseToa
        $doubted.Warnings.Length | Should -Be 2
        ($doubted | ConvertTo-Csv | ConvertFrom-Csv).Warnings | Should -Be ($doubted.Warnings -join ' | ')
    }

    It 'all convert to CSV and to valid JSON' {
        foreach ($result in $results) {
            @($result | ConvertTo-Csv | ConvertFrom-Csv).Count | Should -Be 1
            $result | ConvertTo-Json -WarningAction Stop | Test-Json | Should -BeTrue
        }
    }
}
