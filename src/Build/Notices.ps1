# The notices of all that the module ships, read from the restored packages so that they follow each upgrade.

function Read-Json([string] $Path) { Get-Content -LiteralPath $Path -Raw | ConvertFrom-Json -AsHashtable }

# The restored folder of each package that the library depends on.
function Get-PackageFolder([string] $Root) {
    $stores = (Read-Json "$Root/out/build/obj/PulseStates.Core/project.assets.json").packageFolders.Keys
    $libraries = (Read-Json "$Root/bin/deps/PulseStates.Core.deps.json").libraries.Values
    foreach ($library in $libraries.Where{ $_.type -eq 'package' }) {
        $candidates = $stores.ForEach{ Join-Path $_ $library.path }
        $candidates.Where({ Test-Path -LiteralPath $_ }, 'First')
    }
}

function Read-PackageMetadata([string] $Folder) {
    $nuspec = Get-ChildItem -LiteralPath $Folder -Filter *.nuspec
    $about = ([xml](Get-Content -LiteralPath $nuspec -Raw)).package.metadata
    if ($about.license.InnerText -ne 'MIT') {
        throw "$($about.id) is not under the MIT License. Check its terms, and add its notice here."
    }
    $about
}

function Get-LicenseFile([string] $Folder) {
    Get-ChildItem -LiteralPath $Folder -File -Recurse |
        Where-Object { $_.FullName.Substring($Folder.Length) -match 'licen[cs]e|notice' }
}

function Get-ThirdPartyNotice([string] $Root) {
    'PulseStates ships the packages below, each under the MIT License, whose text follows the list, ' +
    'and the DejaVu Sans font.'

    # Keyed by text, so that a license which several packages share is given once.
    $titles = [ordered]@{}
    foreach ($folder in Get-PackageFolder $Root) {
        $about = Read-PackageMetadata $folder
        $copyright = $about.copyright ?? "Copyright (c) $($about.authors)"
        "`n$($about.id) $($about.version)`n    $copyright"
        foreach ($file in Get-LicenseFile $folder) {
            $titles[[IO.File]::ReadAllText($file.FullName)] ??= "$($about.id): $($file.Name)"
        }
    }

    $fontLicense = Get-ChildItem -LiteralPath "$Root/src/PulseStates.Core" -Filter DejaVuSans.LICENSE.txt -Recurse
    $titles[[IO.File]::ReadAllText($fontLicense.FullName)] = 'DejaVu Sans'
    foreach ($text in $titles.Keys) { "`n$('=' * 79)`n$($titles[$text])`n`n$text" }
}
