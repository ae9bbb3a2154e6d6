BeforeDiscovery { . "$PSScriptRoot/Common.ps1" }

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $settings = @{ PulseCount = 64; ChannelCount = 4; SignalToNoise = 30; Polarization = $true; RotationMeasure = 20 }
    $day = New-PulseSimulation @settings -Seed 1
    $file = $day | Export-PulseArchive "$TestDrive/day.ar" -Polarization -PassThru
}

Describe 'Templates and polarization in archives' {
    It 'gives the same TOA and DM from a template and from its file' {
        $template = New-PulseSimulation @settings -Seed 2 | New-PulseTemplate
        $saved = $template | Export-PulseArchive "$TestDrive/template.std" -PassThru
        $fromObject, $fromFile = $template, $saved | ForEach-Object {
            Import-PulseArchive $file -Template $_ |
                Measure-PulseToa -Wideband -Polarization -WarningAction SilentlyContinue
        }
        [Math]::Abs(($fromObject.Mjd - $fromFile.Mjd) * 86400e6) | Should -BeLessThan ($fromObject.Error / 50)
        [Math]::Abs($fromObject.DispersionMeasure - $fromFile.DispersionMeasure) |
            Should -BeLessThan ($fromObject.DispersionMeasureError / 50)
    }

    It 'finds no offset between a mean profile and its own data' {
        $observation = Import-PulseArchive $file -Template ($day | Get-PulseProfile)
        $toa = $observation | Measure-PulseToa -WarningAction SilentlyContinue
        [Math]::Abs($toa.Offset) | Should -BeLessThan ($toa.Error / 10)
    }

    It 'refuses an object that is no template, and polarization that is not there' {
        { Import-PulseArchive $file -Template $day } | Should -Throw -ErrorId 'InvalidTemplate,*'
        $day | Get-PulseProfile |
            Export-PulseArchive "$TestDrive/none.std" -Polarization -ErrorVariable failed -ErrorAction SilentlyContinue
        $failed.FullyQualifiedErrorId | Should -BeLike 'PolarizationRequired,*'
        "$TestDrive/none.std" | Should -Not -Exist
    }

    It 'takes the row layout that it is told' {
        (Import-PulseArchive $file).RowLayout | Should -Be Aligned
        (Import-PulseArchive $file -RowLayout Streamed -WarningAction SilentlyContinue).RowLayout | Should -Be Streamed
    }
}
