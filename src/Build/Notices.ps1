# The notices of all that the module ships, read from the restored packages so that they follow each upgrade.

function Get-ThirdPartyNotice([string] $Root) {
    $folders = (Get-Content -LiteralPath "$Root/out/build/obj/PulseStates.Core/project.assets.json" -Raw | ConvertFrom-Json -AsHashtable).packageFolders.Keys
    $libraries = (Get-Content -LiteralPath "$Root/bin/deps/PulseStates.Core.deps.json" -Raw | ConvertFrom-Json -AsHashtable).libraries
    $texts = [ordered]@{}

    'PulseStates ships the packages below, each under the MIT License, whose text follows the list, and the DejaVu Sans font.'
    foreach ($library in $libraries.Values.Where{ $_.type -eq 'package' }) {
        $folder = $folders.ForEach{ Join-Path $_ $library.path }.Where({ Test-Path -LiteralPath $_ }, 'First')[0]
        $about = ([xml](Get-Content -LiteralPath (Get-ChildItem -LiteralPath $folder -Filter *.nuspec) -Raw)).package.metadata
        if ($about.license.InnerText -ne 'MIT') { throw "$($about.id) is not under the MIT License. Check its terms, and add its notice here." }
        "`n$($about.id) $($about.version)`n    $($about.copyright ?? "Copyright (c) $($about.authors)")"

        $files = Get-ChildItem -LiteralPath $folder -File -Recurse | Where-Object { $_.FullName.Substring($folder.Length) -match 'licen[cs]e|notice' }
        foreach ($file in $files) { $texts[[IO.File]::ReadAllText($file.FullName)] ??= "$($about.id): $($file.Name)" }
    }

    $texts[[IO.File]::ReadAllText("$Root/src/PulseStates.Core/Plotting/Drawing/DejaVuSans.LICENSE.txt")] = 'DejaVu Sans'
    foreach ($text in $texts.Keys) { "`n$('=' * 79)`n$($texts[$text])`n`n$text" }
}
