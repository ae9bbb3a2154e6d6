BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $observation = New-PulseSimulation -PulseCount 1500 -ChannelCount 1 -Seed 4
    $features = $observation | Get-PulseFeature
}

Describe 'Invoke-PulseClustering' {
    It 'runs K-means with seven clusters by default, numbered from faint to bright' {
        $clustering = $features | Invoke-PulseClustering
        $clustering.ClusterCount | Should -Be 7
        $clustering.Labels | Should -HaveCount 1500
        $means = 0..1499 | Group-Object { $clustering.Labels[$_] } |
            ForEach-Object { ($features.Amplitude[$_.Group] | Measure-Object -Average).Average }
        $means | Should -Be ($means | Sort-Object)
    }

    It 'gives a result for each count, with falling inertia' {
        $sweep = $features | Invoke-PulseClustering -ClusterCount (2..5)
        $sweep.ClusterCount | Should -Be (2..5)
        $sweep.Inertia | Should -Be ($sweep.Inertia | Sort-Object -Descending)
    }

    It 'runs <_> with no setting' -ForEach 'MeanShift', 'Dbscan', 'Optics' {
        $clustering = $features | Invoke-PulseClustering -Algorithm $_ -WarningAction Ignore
        $clustering.Algorithm | Should -Be $_
        ($clustering.ClusterSizes | Measure-Object -Sum).Sum + $clustering.NoiseCount | Should -Be 1500
    }

    It 'takes piped rows in any order, and leaves out those that are missing' {
        $rows = $observation | Get-PulseFeature -PerPulse
        ($rows | Sort-Object Energy | Invoke-PulseClustering -ClusterCount 3).Labels -join '' |
            Should -Be (($features | Invoke-PulseClustering -ClusterCount 3).Labels -join '')
        $some = $rows | Where-Object Pulse -ge 500 |
            Invoke-PulseClustering -WarningVariable warned -WarningAction SilentlyContinue
        $some.Labels[0..499] | Select-Object -Unique | Should -Be -2
        "$warned" | Should -BeLike 'Only 1000 of the 1500 pulses*'
    }

    It 'takes labels as text or as Booleans' {
        ($features | Invoke-PulseClustering -Label (0..1499).ForEach{ "$($_ % 3)" }).ClusterSizes |
            Should -Be 500, 500, 500
        ($features | Invoke-PulseClustering -Label (0..1499).ForEach{ $_ -lt 100 }).ClusterSizes | Should -Be 1400, 100
    }

    It 'refuses a setting that the algorithm would ignore' {
        { $features | Invoke-PulseClustering -Epsilon 0.5 } | Should -Throw -ErrorId 'InvalidSetting,*'
    }

    It 'goes on after an observation that the labels do not fit' {
        $short = New-PulseSimulation -PulseCount 300 -ChannelCount 1 | Get-PulseFeature
        $results = $short, $features |
            Invoke-PulseClustering -Label (@(0) * 1500) -ErrorVariable failed -ErrorAction SilentlyContinue
        $results | Should -HaveCount 1
        $failed.FullyQualifiedErrorId | Should -BeLike 'LabelCountMismatch,*'
    }
}

Describe 'Get-TwoStatePrecision' {
    It 'gives the same for two Gaussians and for their profiles' {
        $gaussian = {
            param($peak, $width) 0..255 |
                ForEach-Object { $peak * [Math]::Pow(2, -[Math]::Pow(2 * ($_ - 100) / $width, 2)) }
        }
        $common = @{ HighCount = 50; LowCount = 950; Period = 0.016 }
        $expected = Get-TwoStatePrecision -HighWidth 8 -HighIntensity 5 -LowWidth 20 -LowIntensity 1 `
            -BinCount 256 @common
        $actual = Get-TwoStatePrecision -HighProfile (& $gaussian 5 8) -LowProfile (& $gaussian 1 20) @common
        [Math]::Abs($actual.CombinedError / $expected.CombinedError - 1) | Should -BeLessThan 1e-9
    }

    It 'predicts the formal errors that timing a two-cluster observation gives' {
        $clustering = $features | Invoke-PulseClustering -ClusterCount 2
        $theory = $clustering | Get-TwoStatePrecision
        $toa = $clustering | Measure-ClusterToa
        [Math]::Abs($theory.WeightedError / $toa.FormalError - 1) | Should -BeLessThan 0.1
        [Math]::Abs($theory.CombinedError / $toa.UnclusteredFormalError - 1) | Should -BeLessThan 0.1
    }

    It 'asks for two clusters' {
        { $features | Invoke-PulseClustering -ClusterCount 3 | Get-TwoStatePrecision -ErrorAction Stop } |
            Should -Throw -ErrorId 'TwoClustersRequired,*'
    }
}
