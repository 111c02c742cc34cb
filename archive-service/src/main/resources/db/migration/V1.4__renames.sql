-- Its discs have the project under an earlier name.
alter table job_project add column renamed boolean not null default false;
