# Evaluates the code of one Config::Scoped file in one Safe compartment. See compartment.py.
#
# Each line of input and output is JSON. The first line of input holds the variables. Each further
# one is a request {code, is_string, seconds}, and gets the reply {warnings, value or error}.
use strict;
use warnings;
no warnings 'recursion';
use B ();
use File::Spec;
use JSON::PP 4;
use Safe;
use Scalar::Util qw(blessed);

my $MAX_DEPTH = 250;
my $json = JSON::PP->new->utf8->boolean_values(!1, !0)->max_depth(4 * $MAX_DEPTH);

# Only this handle reaches the caller, so nothing that the code prints can pass for a reply.
open my $replies, '>&', \*STDOUT or die "$!\n";
open STDOUT, '>', File::Spec->devnull or die "$!\n";
binmode $_ for \*STDIN, $replies;
$replies->autoflush(1);

my $safe = Safe->new;
$safe->permit(qw(sort time :base_math));
$safe->deny(qw(dbmopen dbmclose pipe_op sockpair setpgrp setpriority));
$safe->reval('$" = " "');    # A compartment starts without it.

sub share {
    my ($name, $value) = @_;
    my $glob = $safe->varglob($name);
    *$glob = \$value;
    *$glob = $value if ref $value;
}

sub plain_copy {
    my ($value, $depth) = @_;
    die "the result holds itself, or is nested too deeply\n" if $depth > $MAX_DEPTH;
    die "the result holds an object, and not plain data\n" if defined blessed $value;
    my $type = ref $value;
    return [ map { plain_copy($_, $depth + 1) } @$value ] if $type eq 'ARRAY';
    return { map { $_ => plain_copy($value->{$_}, $depth + 1) } keys %$value } if $type eq 'HASH';
    die "the result holds a $type reference, and not plain data\n" if $type;
    return ref \$value eq 'SCALAR' ? $value : "$value";
}

# Returns [type, content], since JSON alone would not keep a number as Perl prints it.
sub tagged {
    my ($value) = @_;
    return [ list => [ map { tagged($_) } @$value ] ] if ref $value eq 'ARRAY';
    return [ hash => { map { $_ => tagged($value->{$_}) } keys %$value } ] if ref $value;
    return [ undef => undef ] unless defined $value;

    my $flags     = B::svref_2object(\$value)->FLAGS;
    my $is_number = $flags & (B::SVf_IOK | B::SVf_NOK);
    my $is_text   = $flags & B::SVf_POK;
    return [ false => undef ] if $is_number && $value eq '';
    return [ number => "$value" ] if $is_number && (!$is_text || $value eq '1');
    return [ text => "$value" ];
}

# Reading a tied variable or an overloaded object runs the file's code, so that too happens
# within the compartment.
my $take_out = $safe->wrap_code_ref(sub {
    my ($value, $error) = @_;
    return { error => "$error" } if ref $error || $error;
    local $@;    # Safe would raise it again.
    return eval { +{ value => plain_copy($value, 0) } } // { error => "$@" };
});

sub answer {
    my ($request) = @_;
    my @warnings;
    local $SIG{__WARN__} = sub { push @warnings, "$_[0]" };
    my $value = do {
        local $^W = $request->{is_string};    # It reports the variables that are not set.
        $safe->reval("\n#line 1 block\n$request->{code}");
    };
    my $error = $@;
    my $reply = $take_out->($value, $error);
    $reply->{value} = tagged($reply->{value}) unless exists $reply->{error};
    return { %$reply, warnings => \@warnings };
}

my $variables = $json->decode(scalar <STDIN>);
share($_, $variables->{$_}) for keys %$variables;

while (my $line = <STDIN>) {
    my $request = $json->decode($line);
    alarm $request->{seconds};    # This ends an endless loop even if the caller is gone.
    my $reply = $json->encode(answer($request));
    alarm 0;
    print {$replies} $reply, "\n";
}
