# Each Config::Scoped object compiles the module's grammar into a namespace of its own, which
# takes far longer than reading a file. Once this is loaded, they all use the rules of the first.
# What a read has seen is kept in the object, so no read affects another.
package OneParser;
use strict;
use warnings;
use Config::Scoped;

my $first = Config::Scoped->new;
$first->parse(text => "a = 1\n");

no warnings qw(once redefine);
*Config::Scoped::Replace = sub ($$) {
    my ($parser) = @_;
    $parser->{$_} = $first->{$_} for qw(namespace rules);
    $parser->{_not_precompiled} = 0;    # Or its destructor would empty the namespace.
    return $parser;
};

1;
