export { injectDataSource } from './inject-data-source';
export { injectSearchDataSource } from './inject-search-data-source';

export type {
  DataSourceOptions,
  DataSourcePaginator,
  DataSourceSort,
  EntityDataSource,
} from './data-source';
export type { LocalDataSourceOptions } from './inject-data-source';
export type { SearchDataSourceOptions } from './inject-search-data-source';
