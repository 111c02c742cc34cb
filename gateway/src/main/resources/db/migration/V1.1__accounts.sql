create table account (
  name text primary key,
  -- Names that differ only in case would pass for each other in a changelog.
  folded text not null unique,
  administrator boolean not null
);

-- Tokens, sign-in links and browser sessions. Only their digests are kept.
create table secret (
  sha256 text primary key,
  kind text not null,
  account text not null references account (name),
  expires bigint not null
);
