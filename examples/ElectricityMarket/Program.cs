using System.Text;
using ElectricityMarket;

// Names and the methods' Greek letters would not survive a legacy console's code page.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return CommandLine.Run(args, Console.Out, Console.Error);
