using System.Globalization;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>An object or number that exists only at run time, and the way to it from the problem class.</summary>
internal sealed class RuntimeValue(string name, string accessor, TypeModel type) : Value
{
    /// <summary>The problem itself. Its type has no name here, so <see cref="ViewedAs"/> always casts it.</summary>
    public static RuntimeValue Problem { get; } =
        new("this", "this", new TypeModel(DataType.Other, FullName: "")) { IsReadOnly = true };

    /// <summary>What the user calls it, such as Material.E.</summary>
    public string Name { get; } = name;

    /// <summary>The C# that reads it inside the problem class.</summary>
    public string Accessor { get; } = accessor;

    public TypeModel Type { get; } = type;

    /// <summary>Whether every member on the way to it keeps the value that it was constructed with.</summary>
    public bool IsReadOnly { get; private init; }

    /// <inheritdoc cref="MemberModel.IsOpaque"/>
    public bool IsOpaque { get; private init; }

    /// <summary>Whether the way to it leads through an element of a list, which may not exist.</summary>
    public bool IsElement { get; private init; }

    /// <summary>A member of <paramref name="owner"/>, which is null for a static one.</summary>
    public static RuntimeValue OfMember(MemberModel member, RuntimeValue? owner)
    {
        var isStaticOrOwn = owner is null || owner == Problem;
        if (isStaticOrOwn && member.Accessor is not null)
        {
            return new RuntimeValue(member.Name, member.Accessor, member.Type)
            {
                IsReadOnly = member.IsReadOnly,
                IsOpaque = member.IsOpaque,
            };
        }

        if (owner is null || member.OwnerTypeName is null)
        {
            throw Inaccessible(member.Name);
        }

        var name = owner == Problem ? member.Name : $"{owner.Name}.{member.Name}";
        return new RuntimeValue(name, $"{owner.ViewedAs(member.OwnerTypeName)}.@{member.Name}", member.Type)
        {
            IsReadOnly = owner.IsReadOnly && member.IsReadOnly,
            IsElement = owner.IsElement,
            IsOpaque = member.IsOpaque,
        };
    }

    public static RuntimeValue OfElement(ElementAccess element, RuntimeValue list, IEnumerable<Value> indices)
    {
        if (element.ListTypeName is null)
        {
            throw Inaccessible("");
        }

        var numbers = indices.Select(index => index.As<Quantity>().ToInteger("An index"));
        var brackets =
            $"[{string.Join(", ", numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)))}]";
        var accessor = list.ViewedAs(element.ListTypeName) + brackets;
        return new RuntimeValue(list.Name + brackets, accessor, element.ElementType) { IsElement = true };
    }

    /// <summary>The real or the imaginary part of a complex number or field.</summary>
    public RuntimeValue Part(string part, TypeModel partType) =>
        new(
            $"{Name}.{part}",
            Type.Kind == DataType.ComplexField ? $"{Accessor}?.{part}" : $"{Accessor}.{part}",
            partType
        )
        {
            IsElement = IsElement,
            IsOpaque = IsOpaque,
        };

    public override FormException Unusable() =>
        Type.Kind is DataType.Complex or DataType.ComplexField
            ? ComplexParts.InRealProblem($"'{Name}'")
            : new(
                Rule.NotConstant,
                $"'{Name}' is known only at run time, but is needed here at build time. "
                    + "Write it as a constant, or as a property with => and a list of constants."
            );

    private static FormException Inaccessible(string name) =>
        new(
            Rule.UnreadableMember,
            $"'{name}' is read at each solve, but the problem class has no access to it. "
                + "Make it a public or internal property."
        );

    // The cast reaches a member that a derived class hides, and the ! keeps nullable warnings out of generated code.
    private string ViewedAs(string typeName) =>
        Type.FullName == typeName ? $"{Accessor}!" : $"(({typeName}){Accessor}!)";
}
