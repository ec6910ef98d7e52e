create table users (
  id integer primary key,
  name text not null,
  email varchar(200) not null unique,
  bio text
);

create table posts (
  id integer primary key,
  author_id integer not null,
  title text not null,
  published boolean not null default false,
  foreign key (author_id) references users (id)
);
