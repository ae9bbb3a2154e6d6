# The programs that the build starts.

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $($args[0]) failed with exit code $LASTEXITCODE." }
}

# A shell never unloads an assembly, and Windows locks a loaded one, so whatever imports the module gets a shell of its own.
function Invoke-Script {
    $shell = [Environment]::ProcessPath
    $engine = @(if ((Split-Path $shell -LeafBase) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' })
    & $shell @engine -NoProfile -NonInteractive -File @args
    if ($LASTEXITCODE) { throw "$(Split-Path $args[0] -Leaf) failed with exit code $LASTEXITCODE." }
}
