# Rails with the controller of a scaffold, and with Kaminari in the ways that APIs tell of their pages.
require "json"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "kaminari"
require "api-pagination"
require "rack/handler/puma"

class Planner < Rails::Application
  config.load_defaults Rails::VERSION::STRING.to_f
  config.root = __dir__
  config.api_only = true
  config.allow_concurrency = false
  config.eager_load = false
  config.cache_classes = true
  config.cache_store = :null_store
  config.logger = Logger.new($stderr, level: :error)
  config.log_level = :error
  config.secret_key_base = "for tests only"
end

# In other environments, Rails writes a secret into the project.
Rails.env = "production"
ENV["DATABASE_URL"] = "sqlite3::memory:?reaping_frequency=0"
Planner.initialize!

# The database is in the memory of one connection, which all threads must then share.
ActiveRecord::Base.connection_pool.lock_thread = true
ActiveRecord::Base.connection.create_table(:tasks) do |table|
  table.string :name
  table.string :kind
  table.integer :price
end

class Task < ActiveRecord::Base
  validates :name, length: { maximum: 40 }
  validate { errors.add(:base, "A chore is never free") if kind == "chore" && price == 0 }
  max_paginates_per 50
end

Task.insert_all(JSON.parse(ENV.fetch("SEED")))

# The whole list, whatever page is asked for.
class ScaffoldController < ActionController::API
  wrap_parameters :task, format: [:json], include: %i[name kind price]

  def index = render(json: found)
  def show = render(json: shown(task))
  def create = save(Task.new, :created)
  def update = save(task, :ok)
  def destroy = task.destroy

  private

  def task = Task.find(params[:id])
  def shown(task) = task
  def refusal(task) = task.errors
  def page = found.page(params[:page]).per(params[:per_page])

  def save(task, status)
    if task.update(params.require(:task).permit(:name, :kind, :price))
      render json: shown(task), status: status
    else
      render json: refusal(task), status: :unprocessable_entity
    end
  end

  def found
    tasks = Task.where(params.slice(:kind).permit(:kind, kind: []).to_h)
    tasks = tasks.where("instr(lower(name), lower(?))", params[:q]) if params[:q]
    tasks.order(params.fetch(:sort, "id") => params.fetch(:order, "asc"))
  end
end

# The total and the links are in headers.
class HeadersController < ScaffoldController
  include Rails::Pagination

  def index = paginate(json: found)
end

# Nothing tells of the pages.
class BareController < ScaffoldController
  def index = render(json: page)
end

# Each reply has a root key.
class RootedController < ScaffoldController
  def index = render(json: { tasks: page, meta: { total_count: page.total_count } })

  private

  def shown(task) = { task: task }
  def refusal(task) = { errors: task.errors }
end

Planner.routes.draw do
  get "stored", to: "scaffold#index"
  %i[scaffold headers bare rooted].each { |name| resources name }
end

# A thread lingers on each idle connection, so a single one would slow every request down.
Rack::Handler::Puma.run(Planner, Host: "127.0.0.1", Port: ENV.fetch("PORT"), Threads: "16:16", Silent: true)
