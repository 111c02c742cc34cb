-- Every disc names its server. The id is set when it is first needed.
create table server (id text);
insert into server (id) values (null);

alter table job add column number bigint not null default 0;
alter table job add column next_run bigint;
alter table job add column recipients text;
alter table job add column purged boolean not null default false;

-- Apart from the jobs, since the team's part must not hold it.
create table job_key (
  job text primary key references job (id),
  header text not null,
  secret text not null
);

-- The lists of recipients for which a private key has been shown.
create table opened (recipients text primary key);

alter table disc add column locked_until bigint;
alter table disc add column discard boolean not null default false;
alter table disc add column destroyed boolean not null default false;

create table team_accounts (accounts text);
insert into team_accounts (accounts) values (null);
