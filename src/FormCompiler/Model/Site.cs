namespace FormCompiler.Compiler.Model;

/// <summary>
/// The place of an instruction in its <see cref="ProgramModel"/>. The generator keeps the source position of each site
/// outside the model, so an edit that only moves code leaves the model equal.
/// </summary>
internal readonly record struct Site(int Index);
