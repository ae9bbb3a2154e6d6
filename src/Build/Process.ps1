# The programs that the build starts.

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $($args[0]) failed with exit code $LASTEXITCODE." }
}

# The command line of a new shell that runs a script, whose path and arguments follow.
# A shell never unloads an assembly, and Windows locks a loaded one, so each import gets a shell of its own.
function Get-ShellCommand {
    [Environment]::ProcessPath
    $isDotnetTool = (Split-Path ([Environment]::ProcessPath) -LeafBase) -eq 'dotnet'
    if ($isDotnetTool) { Join-Path $PSHOME 'pwsh.dll' }
    '-NoProfile', '-NonInteractive', '-File'
}

function Invoke-Script {
    $shell, $options = Get-ShellCommand
    & $shell @options @args
    if ($LASTEXITCODE) { throw "$(Split-Path $args[0] -Leaf) failed with exit code $LASTEXITCODE." }
}

# Starts a program and keeps what it prints, so that several can run side by side.
function Start-Program([string[]] $Command, [hashtable] $Environment = @{}) {
    $program, $arguments = $Command
    $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]] $arguments)
    $start.RedirectStandardOutput = $true
    $start.RedirectStandardError = $true
    foreach ($name in $Environment.Keys) { $start.Environment[$name] = $Environment[$name] }
    $process = [Diagnostics.Process]::Start($start)
    @{
        Process = $process
        Output  = $process.StandardOutput.ReadToEndAsync()
        Errors  = $process.StandardError.ReadToEndAsync()
    }
}

# Waits for a started program, shows what it printed and gives its exit code.
function Wait-Program([hashtable] $Program) {
    # In short waits, between which Ctrl+C can act.
    while (-not $Program.Process.WaitForExit(200)) { }
    Write-Host ($Program.Output.Result + $Program.Errors.Result).TrimEnd()
    $Program.Process.ExitCode
}
