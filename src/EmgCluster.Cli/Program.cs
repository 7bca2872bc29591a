using System.CommandLine;

var root = new RootCommand("Real-time surface-EMG analysis for many people at once.");
return await root.Parse(args).InvokeAsync();
